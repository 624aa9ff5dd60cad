//! The flag that names the encoding of the input.

use crate::source::{Decoding, encoding_named};
use crate::terminal;
use encoding_rs::Encoding;

#[derive(clap::Args)]
pub struct EncodingArgument {
    /// Read text that has no byte-order mark as NAME, such as utf-8, windows-1251, gbk or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding, global = true)]
    encoding: Option<&'static Encoding>,
}

impl EncodingArgument {
    pub fn decoding(&self) -> Decoding {
        Decoding::new(self.encoding, |note| {
            terminal::end_line();
            terminal::eprint(&format!("note: {note}\n"));
        })
    }
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    encoding_named(name).ok_or(
        "the names are those of the WHATWG Encoding Standard, such as utf-8, utf-16le, \
         windows-1252, windows-1251, koi8-r, gbk, big5, shift_jis and euc-kr",
    )
}
