//! `gpm903 ml1`, which takes the flags of Unix ML/I.

use super::Error;
use super::batch::Batch;
use super::encoding::EncodingArgument;
use super::job::Job;
use super::limits::LimitArguments;
use crate::engine::{Channel, Engine, Failure, Fault, Host, Limits, Unobserved};
use crate::files::Loader;
use crate::languages::Flag;
use crate::languages::ml1::{LISTING, MAX_INPUTS, Ml1, OUTPUTS, VERSION};
use crate::session::{Action, Options};
use crate::source::{ReadError, SourceId, Sources, escape};
use std::io;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Arguments {
    /// Up to five input streams, of which S10 selects one; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    inputs: Vec<PathBuf>,

    /// An output stream, given up to four times; S21 selects among them, and `-` is standard output
    #[arg(short, value_name = "FILE", default_value = "-")]
    outputs: Vec<PathBuf>,

    /// Write messages to FILE instead of standard error
    #[arg(short, value_name = "FILE")]
    debugging: Option<PathBuf>,

    /// Write the listing that S20 asks for to FILE
    #[arg(short, value_name = "FILE")]
    listing: Option<PathBuf>,

    /// Make the stack at least WORDS words of 8 bytes, up to 1G
    #[arg(short, value_name = "WORDS")]
    workspace: Option<u64>,

    /// Start the messages with the version
    #[arg(short = 'v')]
    shows_version: bool,

    #[command(flatten)]
    encoding: EncodingArgument,

    #[command(flatten)]
    limits: LimitArguments,
}

impl Arguments {
    pub fn job(&self) -> Result<Job, Error> {
        self.check().map_err(Error::Usage)?;
        let actions = vec![
            Action::SetDialect("ml1".into()),
            Action::SetFlag(Flag::Outputs {
                streams: self.outputs.len(),
                has_listing: self.listing.is_some(),
            }),
            Action::ExpandInputs(self.inputs.clone()),
        ];
        let options = Options {
            limits: self.limits(),
            decoding: self.encoding.decoding(),
            ..Options::default()
        };
        Ok(Job { options, actions })
    }

    fn limits(&self) -> Limits {
        let limits = self.limits.limits();
        let workspace = self
            .workspace
            .unwrap_or(0)
            .saturating_mul(8)
            .min(Limits::MAX_STACK as u64);
        Limits {
            stack: limits.stack.max(workspace as usize),
            ..limits
        }
    }

    fn destinations(&self) -> impl Iterator<Item = (Channel, &PathBuf)> {
        let others = [
            (Channel::Monitor, &self.debugging),
            (LISTING, &self.listing),
        ];
        let others = others
            .into_iter()
            .filter_map(|(channel, path)| Some((channel, path.as_ref()?)));
        OUTPUTS.into_iter().zip(&self.outputs).chain(others)
    }

    fn check(&self) -> Result<(), String> {
        for (given, most, noun) in [
            (&self.inputs, MAX_INPUTS, "inputs"),
            (&self.outputs, OUTPUTS.len(), "outputs"),
        ] {
            if given.len() > most {
                return Err(format!(
                    "ML/I takes at most {most} {noun}, not {}",
                    given.len()
                ));
            }
        }
        Ok(())
    }
}

pub fn run(arguments: Arguments) -> Result<(), Error> {
    arguments.check().map_err(Error::Usage)?;
    let mut streams = Streams::open(&arguments)?;
    if arguments.shows_version {
        streams.write(Channel::Monitor, format!("ML/I, in {VERSION}\n").as_bytes())?;
    }
    let mut ml1 = Ml1::new(arguments.limits())
        .with_outputs(arguments.outputs.len(), arguments.listing.is_some());
    ml1.start_streams(
        &streams
            .inputs
            .iter()
            .map(|(source, _)| *source)
            .collect::<Vec<_>>(),
    );
    let has_finished = match ml1.run(&mut streams, &mut Unobserved) {
        Err(Failure::Fault(fault)) => streams.report(&fault).map(|()| false)?,
        Err(failure) => return Err(Error::from_failure(failure, streams.sources())),
        Ok(_) => true,
    };
    streams.close(has_finished)
}

/// The files of one process. ML/I can name no others, so it needs no sandbox.
struct Streams<'a> {
    batch: Batch,
    inputs: Vec<(SourceId, &'a Path)>,
}

impl<'a> Streams<'a> {
    fn open(arguments: &'a Arguments) -> Result<Self, Error> {
        let mut batch = Batch::new(
            arguments.outputs.first().map(PathBuf::as_path),
            Loader::new(arguments.encoding.decoding()),
        )?;
        arguments
            .destinations()
            .skip(1)
            .try_for_each(|(channel, path)| batch.redirect(channel, path))?;
        let inputs = arguments
            .inputs
            .iter()
            .map(|path| Ok((batch.input(path)?, path.as_path())));
        Ok(Self {
            inputs: inputs.collect::<Result<_, Error>>()?,
            batch,
        })
    }

    /// Messages and the listing are always kept. Output with errors in it is kept if it is whole and replaces nothing.
    fn close(self, has_finished: bool) -> Result<(), Error> {
        if !self.batch.has_reported {
            return self.batch.finish();
        }
        let mut notes = String::new();
        for (channel, output) in self.batch.into_outputs() {
            match output
                .path()
                .filter(|path| OUTPUTS.contains(&channel) && (!has_finished || path.exists()))
            {
                Some(path) => {
                    let fate = if path.exists() {
                        "is left as it was"
                    } else {
                        "is not written"
                    };
                    notes += &format!(
                        "note: because of the errors, {} {fate}\n",
                        escape(output.name())
                    );
                }
                None => output.commit()?,
            }
        }
        Err(Error::Fault(notes))
    }
}

impl Host for Streams<'_> {
    fn sources(&mut self) -> &mut Sources {
        self.batch.sources()
    }

    fn write(&mut self, channel: Channel, text: &[u8]) -> io::Result<()> {
        self.batch.write(channel, text)
    }

    fn report(&mut self, fault: &Fault) -> io::Result<()> {
        self.batch.report(fault)
    }

    /// Opens the input `from` again, to rewind it.
    fn open(&mut self, name: &str, from: Option<SourceId>) -> Result<SourceId, ReadError> {
        let input = self
            .inputs
            .iter_mut()
            .find(|(source, path)| Some(*source) == from && *path != "-" && path.is_file());
        let cause = "it is not a file, and too much has been read to rewind it".into();
        let (source, path) = input.ok_or_else(|| ReadError {
            name: name.to_owned(),
            cause,
        })?;
        *source = self.batch.loader.open(&mut self.batch.sources, path)?;
        Ok(*source)
    }
}
