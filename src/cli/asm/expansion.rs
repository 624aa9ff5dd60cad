//! Runs GPM to get the SIR, with a source map from that SIR to the macros that wrote it.

use crate::cli::Error;
use crate::cli::batch::Batch;
use crate::engine::{Channel, Engine, Fault, Host, Limits, SourceMap};
use crate::languages::gpm::{Dialect, Gpm, Library};
use crate::source::{ReadError, SourceId, Sources};
use std::io;
use std::path::PathBuf;

/// Far more than any store can hold, and little enough to keep the origin of every byte.
const MAX_SIR_BYTES: usize = 8 << 20;

pub struct Expansion {
    pub sir: SourceId,
    pub map: SourceMap,
}

impl Expansion {
    pub fn run(
        batch: &mut Batch,
        libraries: &[&'static Library],
        files: &[PathBuf],
        limits: Limits,
    ) -> Result<Self, Error> {
        let mut gpm = Gpm::new(Dialect::thimbleby(), limits);
        let (mut host, mut map) = (
            Collector {
                batch,
                text: Vec::new(),
            },
            SourceMap::default(),
        );
        for library in libraries {
            gpm.load(library, &mut host)
                .map_err(|failure| Error::from_failure(failure, host.sources()))?;
        }
        for file in files {
            gpm.start_files(&[host.batch.input(file)?]);
            gpm.run(&mut host, &mut map)
                .map_err(|failure| Error::from_failure(failure, host.sources()))?;
        }
        Ok(Self {
            sir: host
                .batch
                .sources
                .add_text("<expansion>", &String::from_utf8_lossy(&host.text)),
            map,
        })
    }
}

/// A batch host that keeps the output.
struct Collector<'a> {
    batch: &'a mut Batch,
    text: Vec<u8>,
}

impl Host for Collector<'_> {
    fn sources(&mut self) -> &mut Sources {
        self.batch.sources()
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        if channel != Channel::Output {
            return self.batch.write(channel, text);
        }
        if self.text.len() + text.len() > MAX_SIR_BYTES {
            return Err(io::Error::other(format!(
                "the macros wrote more than {} MiB of SIR",
                MAX_SIR_BYTES >> 20
            )));
        }
        self.text.extend_from_slice(text);
        Ok(())
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.batch.report(fault)
    }

    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        self.batch.open(name, from)
    }
}
