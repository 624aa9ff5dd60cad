//! m4 source that makes a chain again, when a fresh m4 reads it.

use crate::languages::m4::builtin::Builtin;
use crate::languages::m4::state::{Body, Definition, Symbols};
use crate::languages::m4::text::{Delimiters, Syntax, lossy, string_len};
use crate::languages::m4::{Settings, predefined};
use crate::source::shorten;

/// Stands for `builtin` while the source is read, since a chain may give any name another meaning.
const CALL: &str = "__restore__";

/// The first line, by which a file is known to be an m4 chain.
pub const CHAIN_HEADING: &str = "dnl gpm903 chain format 1 dialect m4\n";

pub fn write_chain(symbols: &Symbols, syntax: &Syntax) -> Result<String, String> {
    if symbols.get(CALL.as_bytes()).is_some() {
        return Err(format!("the source would need the name {CALL} for itself"));
    }
    let fresh = predefined(&Settings::default());
    let is_kept = |name: &[u8]| {
        let oldest = symbols
            .find(name.into())
            .and_then(|it| it.definitions().next());
        fresh.get(name).is_some() && oldest.is_some_and(|it| it.serial == 0)
    };
    let all = symbols.sorted().into_iter().flat_map(|it| it.definitions());
    let mut definitions: Vec<&Definition> = all.map(|it| &**it).collect();
    definitions.retain(|it| it.serial > 0 || !is_kept(&it.name));
    definitions.sort_by_key(|it| it.serial);

    let delimiters = [syntax.quotes(), syntax.comments()].map(|it| [&it.open[..], &it.close]);
    let bodies = definitions
        .iter()
        .filter_map(|it| it.template())
        .map(|it| it.text.bytes());
    let texts: Vec<_> = definitions
        .iter()
        .map(|it| &*it.name)
        .chain(bodies)
        .chain(delimiters.concat())
        .collect();
    if let Some(text) = texts.iter().find(|text| str::from_utf8(text).is_err()) {
        return Err(format!(
            "`{}' is not UTF-8; m4 -F can freeze it",
            shorten(&lossy(text), 40)
        ));
    }
    let mut writer = Writer::new(&texts);

    // Each built-in that is to be copied is put aside first, under a name that is no word.
    let mut copied: Vec<Builtin> = definitions.iter().filter_map(|it| it.builtin()).collect();
    copied.sort_by_key(|it| it.signature().name);
    copied.dedup();
    let aside = |builtin: Builtin| format!("{CALL} {}", builtin.signature().name).into_bytes();
    for &builtin in &copied {
        let token = writer.call("defn", &[builtin.signature().name.as_bytes()]);
        writer.define(&aside(builtin), token);
    }
    for name in fresh
        .sorted()
        .iter()
        .map(|it| &it.top.name)
        .filter(|it| !is_kept(it))
    {
        writer.line(writer.call("undefine", &[name]));
    }
    for definition in definitions {
        let value = match &definition.body {
            Body::Text(template) => writer.quote(template.text.bytes()),
            &Body::Builtin(builtin) => writer.call("defn", &[&aside(builtin)]),
        };
        writer.define(&definition.name, value);
    }
    for builtin in copied {
        writer.line(writer.call("undefine", &[&aside(builtin)]));
    }
    Ok(writer.finish(syntax))
}

struct Writer {
    quotes: Delimiters,
    source: String,
}

impl Writer {
    /// Chooses quotes in which each of `texts` is balanced, and can be cut wherever it has CR LF.
    fn new(texts: &[&[u8]]) -> Self {
        let usual = [Delimiters::default_quotes(), Delimiters::new(b"[", b"]")];
        let numbered = (1_u64..)
            .map(|it| Delimiters::new(format!("<{it}|").as_bytes(), format!("|{it}>").as_bytes()));
        let suits = |quotes: &Delimiters| {
            texts.iter().all(|text| {
                let string = quotes.around(text);
                let has = |part: &[u8]| memchr::memmem::find(text, part).is_some();
                string_len(&string, quotes) == Some(string.len())
                    && !(has(b"\r\n") && has(&quotes.open))
            })
        };
        let quotes = usual
            .into_iter()
            .chain(numbered)
            .find(suits)
            .unwrap_or_else(Delimiters::default_quotes);
        let mut source = format!("{CHAIN_HEADING}divert(-1)define(`{CALL}', defn(`builtin'))\n");
        if quotes != Delimiters::default_quotes() {
            source += &format!(
                "changequote(`{}', `{}')\n",
                lossy(&quotes.open),
                lossy(&quotes.close)
            );
        }
        Self { quotes, source }
    }

    /// CR LF would be read as a newline, so the string is closed and opened again between the two.
    fn quote(&self, text: &[u8]) -> String {
        let cut = lossy(&[b"\r", &self.quotes.close[..], &self.quotes.open, b"\n"].concat());
        lossy(&self.quotes.around(text)).replace("\r\n", &cut)
    }

    fn call(&self, builtin: &str, texts: &[&[u8]]) -> String {
        let arguments = [builtin.as_bytes()]
            .into_iter()
            .chain(texts.iter().copied());
        let arguments: Vec<_> = arguments.map(|text| self.quote(text)).collect();
        format!("{CALL}({})", arguments.join(", "))
    }

    fn define(&mut self, name: &[u8], value: String) {
        let (pushdef, name) = (self.quote(b"pushdef"), self.quote(name));
        self.line(format!("{CALL}({pushdef}, {name}, {value})"));
    }

    fn line(&mut self, line: String) {
        self.source += &(line + "\n");
    }

    /// The last calls are nested, so that all are read before the delimiters change.
    fn finish(self, syntax: &Syntax) -> String {
        let (quotes, comments) = (syntax.quotes(), syntax.comments());
        let calls = [
            self.call("changecom", &[&comments.open, &comments.close]),
            self.call("changequote", &[&quotes.open, &quotes.close]),
            self.call("divert", &[]),
            self.call("dnl", &[]),
        ];
        let mut last = self.call("undefine", &[CALL.as_bytes()]);
        for call in calls {
            last = format!("{}{last})", call.strip_suffix(')').unwrap_or(&call));
        }
        self.source + &last + "\n"
    }
}
