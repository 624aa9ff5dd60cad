//! The host of a session's runs: its sources, its files and its listener.

use super::requested_files::RequestedFiles;
use super::source_files::SourceFiles;
use super::{CoreImage, Listener, Notice};
use crate::elliott::tape::Format;
use crate::engine::{Channel, Fault, Host, Reply, Request};
use crate::files::{self, Loader, Output, system};
use crate::languages::Language;
use crate::lowl::Includer;
use crate::source::{Decoding, ReadError, SourceId, Sources};
use indexmap::{IndexMap, IndexSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// The most that is kept of what a command writes.
const MAX_COMMAND_BYTES: usize = 256 << 20;

pub struct SessionHost {
    pub sources: Sources,
    /// Whether output goes to the listener as it is made.
    pub is_streaming: bool,
    /// Whether output and notes are dropped, as they are when a restart makes definitions again.
    pub is_silent: bool,
    /// Whether there has been a fault that the language recovered from.
    pub has_reported: bool,
    /// The 903, for the macros that are running.
    pub core: Option<Rc<CoreImage>>,
    listener: Box<dyn Listener>,
    loader: Loader,
    files: SourceFiles,
    requested: RequestedFiles,
    /// It can be read only once.
    standard_input: Option<SourceId>,
    undecoded_input: Option<Reply>,
    /// The rows of the tapes that a job has torn off, which stand in for its files.
    tapes: IndexMap<PathBuf, Vec<u8>>,
    /// The files that have been read, and so may not be written.
    inputs: IndexSet<PathBuf>,
    /// The files that this session wrote, and so may write again.
    outputs: IndexSet<PathBuf>,
}

impl SessionHost {
    pub fn new(listener: Box<dyn Listener>, loader: Loader) -> Self {
        Self {
            sources: Sources::recording(),
            is_streaming: false,
            is_silent: false,
            has_reported: false,
            core: None,
            listener,
            loader,
            files: SourceFiles::default(),
            requested: RequestedFiles::default(),
            standard_input: None,
            undecoded_input: None,
            tapes: IndexMap::new(),
            inputs: IndexSet::new(),
            outputs: IndexSet::new(),
        }
    }

    pub fn send_output(&mut self, text: &str) -> io::Result<()> {
        match self.is_silent {
            true => Ok(()),
            false => self.listener.output(text),
        }
    }

    pub fn notify(&mut self, notice: Notice) -> io::Result<()> {
        self.listener.notice(notice, &self.sources)
    }

    pub fn add_input(&mut self, path: &Path) {
        self.inputs.insert(path.to_owned());
    }

    pub fn read_source(&mut self, path: &Path) -> Result<SourceId, ReadError> {
        if let Some(rows) = self.tapes.get(path) {
            let bytes = Format::of_output(path).write(rows);
            return files::add_source(&mut self.sources, path, &bytes, &Decoding::utf8());
        }
        match path == "-" {
            true => self.read_standard_input(files::read_source),
            false => self.read_file(path, false),
        }
    }

    /// Standard input, to be read as it is wanted.
    pub fn typewriter(&mut self) -> Result<SourceId, ReadError> {
        self.read_standard_input(files::stream_source)
    }

    /// Reads a file for the debugger's own use. A run that reads it later gets the same source.
    pub fn preview(&mut self, path: &Path) -> Result<SourceId, ReadError> {
        self.read_file(path, true)
    }

    /// The same for the file that INCLUDE would find by this name.
    pub fn preview_included(&mut self, name: &Path) -> Result<SourceId, ReadError> {
        let in_folders = self.loader.folders.iter().map(|folder| folder.join(name));
        let mut paths = [name.into()].into_iter().chain(in_folders);
        self.preview(
            &paths
                .find(|path: &PathBuf| path.exists())
                .unwrap_or(name.into()),
        )
    }

    /// Previews a file again if it has changed. Whatever next needs it reports any error.
    pub fn refresh(&mut self, path: &Path) {
        if self.files.has_changed(path) {
            let _ = self.preview(path);
        }
    }

    fn read_standard_input(
        &mut self,
        read: fn(&mut Sources, &Path, &Decoding) -> Result<SourceId, ReadError>,
    ) -> Result<SourceId, ReadError> {
        let source = match self.standard_input {
            Some(source) => source,
            None => read(&mut self.sources, Path::new("-"), &self.loader.decoding)?,
        };
        Ok(*self.standard_input.insert(source))
    }

    fn read_file(&mut self, path: &Path, is_preview: bool) -> Result<SourceId, ReadError> {
        let mut bytes = files::read_bytes(path)?;
        let is_saved_chain = |text: &str| Language::dialect_of_saved_chain(text).is_some();
        let mut decoding = self.decoding_of(path);
        if str::from_utf8(&bytes).is_ok_and(is_saved_chain) {
            decoding = Decoding::utf8();
            // An editor may have dropped it, and m4's last call is `dnl`.
            bytes.extend(bytes.ends_with(b")").then_some(b'\n'));
        }
        let source = self
            .files
            .add(path, &bytes, &decoding, is_preview, &mut self.sources)?;
        // A saved chain is meant to be saved again.
        if !is_saved_chain(&self.sources.text(source)) {
            self.add_input(path);
        }
        Ok(source)
    }

    fn answer(&mut self, request: &Request) -> io::Result<Reply> {
        match request {
            Request::Open { path, .. } => self.open_undecoded(system::path(path)),
            Request::OpenStandardInput => self.open_undecoded_input(),
            &Request::Read { file, offset } => self
                .requested
                .read(file, offset)
                .ok_or(io::ErrorKind::NotFound.into()),
            Request::Unread(_) => Err(io::ErrorKind::NotSeekable.into()),
            Request::Run {
                command,
                max_output,
            } => system::run_detached(command, max_output.unwrap_or(MAX_COMMAND_BYTES)),
            Request::CreateTemporary(stem) => system::create_temporary(stem),
            // A session writes none of a job's own files, so the listener goes on getting that channel.
            Request::Redirect { .. } => Ok(Reply::Done),
            Request::ProcessId => Ok(system::process_id()),
            Request::Machine(question) => Ok(match &self.core {
                Some(core) => core.answer(question),
                None => Reply::Forbidden("there is no machine"),
            }),
        }
    }

    fn open_undecoded(&mut self, name: PathBuf) -> io::Result<Reply> {
        let mut in_folders = self.loader.folders.iter().map(|folder| folder.join(&name));
        let path = in_folders
            .find(|path| !name.exists() && path.exists())
            .unwrap_or(name);
        let bytes = files::read_whole(system::open(&path)?, &path)
            .map_err(|error| io::Error::other(error.cause))?;
        let source = self
            .files
            .add_undecoded(&path, &bytes, &mut self.sources)
            .map_err(io::Error::other)?;
        self.add_input(&path);
        Ok(self.requested.add(source, bytes))
    }

    fn open_undecoded_input(&mut self) -> io::Result<Reply> {
        if let Some(reply) = &self.undecoded_input {
            return Ok(reply.clone());
        }
        let bytes =
            files::read_bytes(Path::new("-")).map_err(|error| io::Error::other(error.cause))?;
        let source = files::add_undecoded(&mut self.sources, Path::new("-"), &bytes);
        Ok(self
            .undecoded_input
            .insert(self.requested.add(source, bytes))
            .clone())
    }

    /// What this session wrote is UTF-8, whatever the user's own files are in.
    fn decoding_of(&self, path: &Path) -> Decoding {
        match self.outputs.contains(path) {
            true => Decoding::utf8(),
            false => self.loader.decoding.clone(),
        }
    }

    pub fn read_tape(&mut self, path: &Path) -> Result<Vec<u8>, ReadError> {
        if let Some(rows) = self.tapes.get(path) {
            return Ok(rows.clone());
        }
        let rows = files::read_tape(path, &self.decoding_of(path))?;
        self.add_input(path);
        Ok(rows)
    }

    /// A text, as a tape for a LOWL program to read.
    pub fn read_input(&mut self, path: &Path) -> Result<Vec<u8>, ReadError> {
        self.add_input(path);
        files::read_text_as_tape(path, &self.decoding_of(path))
    }

    pub fn keep_tape(&mut self, path: &Path, rows: Vec<u8>) {
        self.tapes.insert(path.to_owned(), rows);
    }

    /// Every file that has been read.
    pub fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.inputs.iter()
    }

    /// Opens a file to write, unless it is one of the user's inputs.
    pub fn create(&self, path: &Path) -> io::Result<Output> {
        let output = Output::create(Some(path))?;
        output.ensure_not_input(self.inputs.difference(&self.outputs))?;
        Ok(output)
    }

    pub fn write_file(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut output = self.create(path)?;
        output.write_all(bytes)?;
        self.outputs.insert(path.to_owned());
        output.commit()
    }
}

impl Includer for SessionHost {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn include(&mut self, name: &str, from: SourceId) -> Result<SourceId, ReadError> {
        self.open(name, Some(from))
    }
}

impl Host for SessionHost {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        match channel {
            _ if self.is_silent => Ok(()),
            Channel::Output if self.is_streaming => {
                self.listener.output(&String::from_utf8_lossy(text))
            }
            Channel::Output => Ok(()),
            _ => self.listener.message(&String::from_utf8_lossy(text)),
        }
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.has_reported = true;
        self.notify(Notice::Fault(fault.clone()))
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        let path = self.loader.find(&self.sources, name, from)?;
        self.read_source(&path)
    }

    fn ask(&mut self, _: u64, request: &Request) -> io::Result<Reply> {
        let refusal = system::refusal_by_sandbox(request).filter(|_| self.loader.sandboxed);
        let answer = || {
            self.answer(request)
                .unwrap_or_else(|error| Reply::Failed(system::cause(&error)))
        };
        Ok(refusal.unwrap_or_else(answer))
    }
}
