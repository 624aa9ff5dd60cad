//! Loading SCAN, and a job for it.

use crate::elliott::tape;
use crate::lowl::Executable;
use crate::lowl::scan::{self, BuiltIn, Transliterator};
use crate::session::{Elliott, Notice, Result, Session, SessionError};
use crate::source::SourceId;
use std::path::PathBuf;

impl Session {
    /// With no text among the `files`, the reader waits for one to be typed.
    pub(super) fn install_scan(&mut self, files: &[PathBuf], elliott: &mut Elliott) -> Result<()> {
        let store = self.machine().machine().store_size();
        let files = self.read_sources(files)?;
        let mut built_in = BuiltIn(&mut self.host().sources);
        let source = built_in.main_file();
        let executable = Executable::build(&mut built_in, source, store);
        elliott.install(executable.map_err(SessionError::Program)?.into());
        let job = match &self.ascii_texts(&files)?[..] {
            [] => String::new(),
            [program, texts @ ..] => scan::job(program, &texts.concat()),
        };
        let rows = tape::typed(&job).map_err(SessionError::BadValue)?;
        elliott.load_input(rows.into(), files.len() > 1);
        Ok(())
    }

    fn ascii_texts(&mut self, files: &[SourceId]) -> Result<Vec<String>> {
        let (sources, mut transliterator) = (self.sources(), Transliterator::default());
        let mut convert = |file| -> String {
            let lines = sources.lines(file);
            lines
                .map(|line| {
                    transliterator
                        .convert(line.text, sources.name(file), line.number)
                        .into_owned()
                        + "\n"
                })
                .collect()
        };
        let texts = files.iter().map(|&file| convert(file)).collect();
        if let Some(warning) = transliterator.take_warning() {
            self.host().notify(Notice::Warning(warning))?;
        }
        Ok(texts)
    }
}
