//! One file that holds the page's markup, style, script and data.

use super::data::Data;
use base64::prelude::BASE64_STANDARD;
use base64::write::EncoderStringWriter;
use flate2::Compression;
use flate2::write::GzEncoder;
use std::io::{self, Write};

const TEMPLATE: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");

/// Each imports only from those before it, a line to each, and no two declare the same name.
const MODULES: &[&str] = &[
    include_str!("page/dom.js"),
    include_str!("page/wording.js"),
    include_str!("page/ranges.js"),
    include_str!("page/lines.js"),
    include_str!("page/run.js"),
    include_str!("page/unpack.js"),
    include_str!("page/lights.js"),
    include_str!("page/state.js"),
    include_str!("page/virtual-list.js"),
    include_str!("page/text-view.js"),
    include_str!("page/call-line.js"),
    include_str!("page/source-pane.js"),
    include_str!("page/tree-pane.js"),
    include_str!("page/output-pane.js"),
    include_str!("page/program-pane.js"),
    include_str!("page/details-panel.js"),
    include_str!("page/stack-panel.js"),
    include_str!("page/flame-panel.js"),
    include_str!("page/search-panel.js"),
    include_str!("page/messages-panel.js"),
    include_str!("page/stepper.js"),
    include_str!("page/tabs.js"),
    include_str!("page/header.js"),
    include_str!("page/main.js"),
];

pub fn document(data: &Data) -> io::Result<String> {
    let style = format!("<style>\n{STYLE}</style>");
    let script = format!("<script type=\"module\">\n{}</script>", bundle());
    Ok(TEMPLATE
        .replacen(r#"<link rel="stylesheet" href="style.css">"#, &style, 1)
        .replacen(
            r#"<script type="module" src="main.js"></script>"#,
            &script,
            1,
        )
        .replacen("{{data}}", &pack(data)?, 1))
}

/// The modules as one, since those inside a page cannot import one another.
fn bundle() -> String {
    let lines = MODULES.iter().flat_map(|it| it.split_inclusive('\n'));
    let own = lines.filter(|line| !line.starts_with("import "));
    own.map(|line| line.strip_prefix("export ").unwrap_or(line))
        .collect()
}

/// A line of JSON and then the columns, in gzip and base 64, where no text can be taken for markup.
fn pack(data: &Data) -> io::Result<String> {
    let mut bytes = serde_json::to_vec(data)?;
    bytes.push(b'\n');
    for column in data.tables.values().flat_map(|table| table.values()) {
        column.write(&mut bytes);
    }
    let text = EncoderStringWriter::new(&BASE64_STANDARD);
    let mut gzip = GzEncoder::new(text, Compression::new(4));
    gzip.write_all(&bytes)?;
    Ok(gzip.finish()?.into_inner())
}
