//! Finding files, reading them, and knowing where in them the input is.

use super::Call;
use crate::engine::{Reply, Request};
use crate::languages::m4::M4;
use crate::languages::m4::context::Context;
use crate::languages::m4::debug_flags::DebugFlag;
use crate::languages::m4::message::{Message, Result};
use crate::languages::m4::state::{EndedFile, FileId, Location, OpenFile, Template};
use crate::languages::m4::text::Text;
use crate::source::{Position, SourceId};
use foldhash::fast::FixedState;
use indexmap::IndexSet;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Files {
    names: Rc<IndexSet<Box<[u8]>, FixedState>>,
    /// Those that were frozen, or found along the search path.
    libraries: Vec<FileId>,
    /// The requests that have been made of the host.
    requests: u64,
}

impl Files {
    pub fn name(&self, file: FileId) -> &[u8] {
        self.names
            .get_index(file.0 as usize)
            .map_or(&[], |name| name)
    }

    pub fn is_library(&self, name: &[u8]) -> bool {
        self.libraries.iter().any(|&file| self.name(file) == name)
    }

    pub fn add_library(&mut self, file: FileId) {
        if !self.libraries.contains(&file) {
            self.libraries.push(file);
        }
    }

    fn id(&mut self, name: &[u8]) -> FileId {
        let known = self.names.get_index_of(name);
        FileId(
            known.unwrap_or_else(|| Rc::make_mut(&mut self.names).insert_full(name.into()).0)
                as u32,
        )
    }
}

/// A file that is open, or the system's reason why not.
pub type Found = std::result::Result<(FileId, OpenFile), String>;

impl M4 {
    /// The location of the byte that was read last.
    #[inline(always)]
    pub(in crate::languages::m4) fn locate(&mut self, cx: &mut Context) -> Result<Location> {
        self.locate_at(self.input.height(), 0, cx)
    }

    pub(in crate::languages::m4) fn locate_next(&mut self, cx: &mut Context) -> Result<Location> {
        self.locate_at(self.input.height(), 1, cx)
    }

    #[inline(always)]
    pub(super) fn locate_at(
        &mut self,
        height: usize,
        ahead: usize,
        cx: &mut Context,
    ) -> Result<Location> {
        loop {
            match self.input.locate(height, ahead) {
                Ok(location) => return Ok(location),
                Err(file) => self.leave_file(file, cx)?,
            }
        }
    }

    #[cold]
    fn leave_file(&mut self, file: EndedFile, cx: &mut Context) -> Result {
        self.sync_lines.forget();
        if !self.tracer.flags.has(DebugFlag::InputChanges) {
            return Ok(());
        }
        let text = match file.next {
            Some(Location { file, line }) => {
                let line = format!(", line {line}");
                [
                    b"input reverted to ",
                    self.files.name(file),
                    line.as_bytes(),
                ]
                .concat()
            }
            None => b"input exhausted".into(),
        };
        self.debug_message(DebugFlag::InputChanges, &[&text], file.end, cx)
    }

    /// A request that is forbidden ends the run. `subject` is what the message then names.
    pub(in crate::languages::m4) fn ask(
        &mut self,
        request: Request,
        subject: &[u8],
        cx: &mut Context,
    ) -> Result<Reply> {
        self.files.requests += 1;
        match cx.host.ask(self.files.requests, &request)? {
            Reply::Forbidden(reason) => {
                let verb = match request {
                    Request::Run { .. } => "cannot run",
                    Request::CreateTemporary(_) | Request::Redirect { .. } => "cannot write",
                    _ => "cannot open",
                };
                Err(Message::about_file(verb, subject, reason).into())
            }
            reply => Ok(reply),
        }
    }

    /// Opens a file in the current folder, or else along the search path.
    pub(in crate::languages::m4) fn find_file(
        &mut self,
        name: &[u8],
        asked_at: Option<Location>,
        cx: &mut Context,
    ) -> Result<Found> {
        let found = self.open_file(name, asked_at.is_none(), cx)?;
        if found.is_ok() || name.is_empty() || name[0] == b'/' || self.settings.is_traditional {
            return Ok(found);
        }
        for folder in &self.settings.clone().search_path {
            let path = join(folder, name);
            if let Ok((id, file)) = self.open_file(&path, asked_at.is_none(), cx)? {
                let text = [b"path search for `", name, b"' found `", &path, b"'"];
                self.debug_message(
                    DebugFlag::PathSearch,
                    &text,
                    asked_at.unwrap_or_default(),
                    cx,
                )?;
                self.files.add_library(id);
                return Ok(Ok((id, file)));
            }
        }
        Ok(found)
    }

    fn open_file(&mut self, path: &[u8], is_operand: bool, cx: &mut Context) -> Result<Found> {
        let request = Request::Open {
            path: path.into(),
            is_operand,
        };
        self.open(request, path, cx)
    }

    fn open(&mut self, request: Request, name: &[u8], cx: &mut Context) -> Result<Found> {
        let is_standard_input = request == Request::OpenStandardInput;
        let file = |handle| OpenFile::Stream {
            handle,
            offset: 0,
            is_standard_input,
        };
        Ok(match self.ask(request, name, cx)? {
            Reply::Opened(handle) => Ok((self.files.id(name), file(handle))),
            reply => Err(reply.into_cause()),
        })
    }

    pub(super) fn push_operand_file(&mut self, name: &[u8], cx: &mut Context) -> Result {
        let found = match name {
            b"-" => self.open(Request::OpenStandardInput, b"stdin", cx)?,
            _ => self.find_file(name, None, cx)?,
        };
        match found {
            Ok((id, file)) => self.push_file(id, file, Location::default(), cx),
            Err(cause) => self.fail(Message::about_file("cannot open", name, &cause), cx),
        }
    }

    /// In a fork, the text is given the arguments of the stopped call.
    pub(super) fn push_source(&mut self, source: SourceId, cx: &mut Context) -> Result {
        let id = self.files.id(cx.host.sources().name(source).as_bytes());
        let start = Position::new(source, 0);
        let line = cx
            .host
            .sources()
            .locate(start)
            .map_or(1, |it| it.line as u32);
        let location = Location { file: id, line };
        let Some((name, arguments)) = self.inherited.take() else {
            let file = OpenFile::Source { source, offset: 0 };
            return Ok(self.input.push_file(location, file)?);
        };
        let text = Text::new(cx.host.sources().text(source).as_bytes(), Some(start));
        self.syntax.watch_for_nul(text.bytes());
        self.input.begin_result(location);
        let mut call = Call {
            m4: self,
            cx,
            name: &name,
            arguments: arguments.since(Default::default()),
            location,
        };
        call.substitute(&Template::new(text))
    }

    pub(in crate::languages::m4) fn push_file(
        &mut self,
        id: FileId,
        file: OpenFile,
        from: Location,
        cx: &mut Context,
    ) -> Result {
        let name = self.files.name(id).to_vec();
        self.debug_message(
            DebugFlag::InputChanges,
            &[b"input read from ", &name],
            from,
            cx,
        )?;
        self.sync_lines.forget();
        Ok(self.input.push_file(Location { file: id, line: 1 }, file)?)
    }

    /// The next part of a file, and the file again unless it has ended.
    pub(in crate::languages::m4) fn read_more(
        &mut self,
        file: OpenFile,
        cx: &mut Context,
    ) -> Result<(Text, Option<OpenFile>)> {
        const SOURCE_BLOCK_BYTES: usize = 1 << 14;
        let (text, mut more) = (self.read_block(file, SOURCE_BLOCK_BYTES, cx)?, file);
        match &mut more {
            OpenFile::Stream { offset, .. } | OpenFile::Source { offset, .. } => {
                *offset += text.len() as u64
            }
        }
        self.syntax.watch_for_nul(text.bytes());
        let more = (!text.is_empty()).then_some(more);
        Ok((text, more))
    }

    fn read_block(&mut self, file: OpenFile, len: usize, cx: &mut Context) -> Result<Text> {
        let (file, offset) = match file {
            OpenFile::Source { source, offset } => {
                let text = cx.host.sources().text(source);
                let rest = &text.as_bytes()[offset as usize..];
                let origin = self.is_inspected().then(|| Position::new(source, offset));
                return Ok(Text::new(&rest[..rest.len().min(len)], origin));
            }
            OpenFile::Stream {
                handle,
                offset,
                is_standard_input,
            } => {
                // Whoever is typing waits for the answer before the next line.
                if is_standard_input {
                    self.flush(cx.host)?;
                }
                (handle, offset)
            }
        };
        match self.ask(Request::Read { file, offset }, b"", cx)? {
            Reply::Bytes(bytes, origin) => Ok(Text::from_bytes(Rc::unwrap_or_clone(bytes), origin)),
            reply => Err(Message::new(&[b"read error: ", reply.into_cause().as_bytes()]).into()),
        }
    }

    /// Lets another process read standard input from where m4 has got to, if the file allows that.
    pub(in crate::languages::m4) fn give_back_standard_input(
        &mut self,
        cx: &mut Context,
    ) -> Result {
        self.locate(cx)?;
        if let Some(len @ 1..) = self.input.unread_standard_input()
            && self.ask(Request::Unread(len), b"stdin", cx)? == Reply::Done
        {
            self.frames.adjust(self.input.drop_standard_input(len)?);
        }
        Ok(())
    }
}

fn join(folder: &[u8], name: &[u8]) -> Vec<u8> {
    match folder.iter().rposition(|&byte| byte != b'/') {
        Some(last) => [&folder[..=last], b"/", name].concat(),
        None if folder.is_empty() => [b"./", name].concat(),
        None => [folder, name].concat(),
    }
}
