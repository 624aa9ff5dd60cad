//! The host of a batch run of m4, which reads and writes bytes and shares its streams with commands.

use crate::engine::{Channel, Fault, FileHandle, Host, Reply, Request};
use crate::files::{self, system};
use crate::source::{ReadError, SourceId, Sources, replace_invalid};
use crate::terminal;
use same_file::Handle;
use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::rc::Rc;

const BLOCK_BYTES: usize = 8 << 10;

/// How much of standard input is kept for messages to quote.
const MAX_QUOTED_BYTES: usize = 1 << 20;

const STANDARD_INPUT: FileHandle = FileHandle(usize::MAX);

pub struct ProcessHost {
    pub sources: Sources,
    is_sandboxed: bool,
    pub is_at_terminal: bool,
    stdout: Handle,
    stdin: Option<Handle>,
    /// The start of standard input, at a terminal.
    quoted_input: Vec<u8>,
    /// Those that have been closed leave a gap.
    files: Vec<Option<File>>,
    /// Room for what is read.
    block: Box<[u8]>,
    debug_file: Option<BufWriter<File>>,
    /// Whether the debug file is the output, and so must keep in step with it.
    traces_to_output: bool,
    /// A message that cannot be written can only show in the exit status.
    pub has_lost_message: bool,
}

impl ProcessHost {
    pub fn new(is_sandboxed: bool) -> io::Result<Self> {
        Ok(Self {
            sources: Sources::default(),
            is_sandboxed,
            is_at_terminal: io::stderr().is_terminal(),
            stdout: Handle::stdout()?,
            stdin: None,
            quoted_input: Vec::new(),
            files: Vec::new(),
            block: vec![0; BLOCK_BYTES].into(),
            debug_file: None,
            traces_to_output: false,
            has_lost_message: false,
        })
    }

    pub fn flush_debug_file(&mut self) -> io::Result<()> {
        let flushed = self.debug_file.as_mut().map_or(Ok(()), Write::flush);
        flushed.map_err(debug_failure)
    }

    /// Shows all of a fault but its title, which GNU's line has given.
    pub fn annotate(&self, fault: &Fault) {
        let text = fault.render(&self.sources, terminal::messages_in_colour());
        terminal::eprint(text.split_once('\n').map_or("", |(_, rest)| rest));
    }

    fn answer(&mut self, request: &Request) -> io::Result<Reply> {
        Ok(match request {
            Request::Open { path, .. } => {
                let file = system::open(&system::path(path))?;
                while self.files.pop_if(|it| it.is_none()).is_some() {}
                self.files.push(Some(file));
                Reply::Opened(FileHandle(self.files.len() - 1))
            }
            Request::OpenStandardInput => Reply::Opened(STANDARD_INPUT),
            &Request::Read { file, offset } => {
                Reply::Bytes(Rc::new(self.read(file, offset)?), None)
            }
            &Request::Unread(len) => {
                standard_input(&mut self.stdin)?.seek(SeekFrom::Current(-(len as i64)))?;
                self.quoted_input
                    .truncate(self.quoted_input.len().saturating_sub(len));
                Reply::Done
            }
            Request::Run {
                command,
                max_output,
            } => system::run_attached(command, *max_output)?,
            Request::CreateTemporary(stem) => system::create_temporary(stem)?,
            Request::Redirect { path, .. } => {
                let file = File::options()
                    .append(true)
                    .create(true)
                    .open(system::path(path))?;
                self.traces_to_output = Handle::from_file(file.try_clone()?)? == self.stdout;
                self.debug_file = Some(BufWriter::with_capacity(BLOCK_BYTES, file));
                Reply::Done
            }
            Request::ProcessId => system::process_id(),
            Request::Machine(_) => Reply::Forbidden("there is no machine"),
        })
    }

    fn read(&mut self, handle: FileHandle, offset: u64) -> io::Result<Vec<u8>> {
        let file = match self.files.get_mut(handle.0) {
            Some(Some(file)) => file,
            _ => standard_input(&mut self.stdin)?,
        };
        let len = loop {
            match file.read(&mut self.block) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        let block = self.block[..len].to_vec();
        if let (0, Some(file)) = (len, self.files.get_mut(handle.0)) {
            *file = None;
        }
        if self.is_at_terminal
            && handle == STANDARD_INPUT
            && self.quoted_input.len() < MAX_QUOTED_BYTES
        {
            self.quoted_input.extend(&block);
        }
        if self.is_at_terminal
            && offset == 0
            && matches!(block[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
        {
            terminal::eprint(
                "warning: this input is UTF-16, and m4 reads bytes; convert it with iconv -f UTF-16 -t UTF-8\n",
            );
        }
        Ok(block)
    }
}

impl Host for ProcessHost {
    fn sources(&mut self) -> &mut Sources {
        &mut self.sources
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        match (channel, &mut self.debug_file) {
            (Channel::Other(_), Some(file)) if !self.traces_to_output => {
                file.write_all(text).map_err(debug_failure)
            }
            (Channel::Monitor, _) => {
                self.has_lost_message |= io::stderr().write_all(text).is_err();
                Ok(())
            }
            _ => self
                .stdout
                .as_file_mut()
                .write_all(text)
                .map_err(|error| failure("write error", &error)),
        }
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.annotate(fault);
        Ok(())
    }

    /// Reads an input again, for a message to quote.
    fn open(&mut self, name: &str, _: Option<SourceId>) -> Result<SourceId, ReadError> {
        let known = self
            .sources
            .ids()
            .rfind(|&id| self.sources.name(id) == name);
        let bytes = match known {
            Some(id)
                if name != "stdin" || self.sources.text(id).len() == self.quoted_input.len() =>
            {
                return Ok(id);
            }
            _ if name == "stdin" => self.quoted_input.clone(),
            // A pipe would give other text the second time, or none for ever.
            _ if !Path::new(name).is_file() => Vec::new(),
            _ => files::read_bytes(Path::new(name))?,
        };
        Ok(self.sources.add_text(name, &replace_invalid(&bytes)))
    }

    fn ask(&mut self, _: u64, request: &Request) -> io::Result<Reply> {
        if self.is_sandboxed
            && let Some(refusal) = system::refusal_by_sandbox(request)
        {
            return Ok(refusal);
        }
        let may_wait = matches!(
            request,
            Request::Read {
                file: STANDARD_INPUT,
                ..
            }
        );
        if may_wait
            || matches!(
                request,
                Request::Run { .. } | Request::Redirect { .. } | Request::Open { .. }
            )
        {
            self.flush_debug_file()?;
        }
        Ok(self
            .answer(request)
            .unwrap_or_else(|error| Reply::Failed(system::cause(&error))))
    }
}

fn standard_input(handle: &mut Option<Handle>) -> io::Result<&mut File> {
    let stdin = handle.take().map_or_else(Handle::stdin, Ok)?;
    Ok(handle.insert(stdin).as_file_mut())
}

fn debug_failure(error: io::Error) -> io::Error {
    failure("error writing to debug stream", &error)
}

pub fn failure(what: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("{what}: {}", system::cause(error)))
}
