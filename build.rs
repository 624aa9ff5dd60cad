//! On Linux with glibc, links a release build of the program statically if the C compiler can.
//!
//! `make` starts m4 once for each small file, and loading shared libraries and relocating the
//! program would take as long as all the rest of such a run. `GPM903_DYNAMIC=1` links as usual.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The shared libraries that Rust's own asks for by name, and the archives that stand for them all.
const SHARED: [&str; 3] = ["gcc_s", "m", "c"];
const ARCHIVES: &str = "GROUP(-l:libm.a -l:libc.a -l:libgcc_eh.a -l:libgcc.a)\n";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=GPM903_DYNAMIC");
    let setting = |name| env::var(name).unwrap_or_default();
    let is_wanted = setting("TARGET").ends_with("-linux-gnu")
        && setting("TARGET") == setting("HOST")
        && setting("PROFILE") == "release"
        && setting("GPM903_DYNAMIC").is_empty()
        && setting("CARGO_ENCODED_RUSTFLAGS").is_empty();
    let folder = PathBuf::from(setting("OUT_DIR"));
    if is_wanted && prepare(&folder).is_some() {
        for flag in flags(&folder) {
            println!("cargo::rustc-link-arg-bins={flag}");
        }
    }
}

fn flags(folder: &Path) -> [String; 3] {
    [
        format!("-L{}", folder.display()),
        "-static".into(),
        "-no-pie".into(),
    ]
}

/// Writes linker scripts in place of the shared libraries, and tries them on an empty program.
fn prepare(folder: &Path) -> Option<()> {
    for name in SHARED {
        fs::write(folder.join(format!("lib{name}.so")), ARCHIVES).ok()?;
    }
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    fs::write(&source, "fn main() {}\n").ok()?;
    let mut rustc = Command::new(env::var_os("RUSTC")?);
    rustc.arg(source).arg("-o").arg(&program);
    rustc.args(flags(folder).map(|flag| format!("-Clink-arg={flag}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|it| it.status.success());
    (succeeds(&mut rustc) && succeeds(&mut Command::new(program))).then_some(())
}
