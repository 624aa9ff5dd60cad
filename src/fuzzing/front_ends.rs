//! The REPL's lines and an editor's messages. Both work in `scripts/`, whose files they may read.

use super::LIMITS;
use crate::cli;
use crate::dap::{Connection, serve};
use crate::files::confinement;
use crate::repl::{Console, Screen, TextKind};
use crate::session::Options;
use std::{env, io};

struct NoScreen;

impl Screen for NoScreen {
    fn show(&mut self, _: TextKind, _: &str) -> io::Result<()> {
        Ok(())
    }
}

/// Obeys each line, whether or not the one before has failed.
pub fn repl(bytes: &[u8]) {
    enter_folder();
    let mut console = Console::new(bounded(Options::default()), NoScreen).expect("it starts");
    for line in String::from_utf8_lossy(bytes).lines() {
        let _ = console.obey(line);
    }
}

/// Serves the bytes as an editor's stream. A line that starts as JSON does is given its header.
pub fn dap(bytes: &[u8]) {
    enter_folder();
    let mut stream = Vec::new();
    for line in bytes.split_inclusive(|&it| it == b'\n') {
        if line.starts_with(b"{") {
            stream.extend(format!("Content-Length: {}\r\n\r\n", line.len()).bytes());
        }
        stream.extend(line);
    }
    let connection = Connection {
        input: Box::new(io::Cursor::new(stream)),
        output: Box::new(io::sink()),
        stray_output: Box::new(io::empty()),
    };
    let served = serve(connection, |target| {
        cli::job_of(target).map(|(options, actions)| (bounded(options), actions))
    });
    served.expect("no stream fails");
}

fn bounded(options: Options) -> Options {
    Options {
        limits: LIMITS,
        is_sandboxed: true,
        ..options
    }
}

fn enter_folder() {
    env::set_current_dir(confinement::FOLDER).expect("the checkout is where it was built");
}
