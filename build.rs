//! On Linux with glibc, links a release build of the program statically if the C compiler can.
//!
//! `make` starts m4 once for each small file, and loading shared libraries and relocating the
//! program would take as long as all the rest of such a run. Most of what is left is page faults, so
//! m4's code is also put in one place, and the 903's loops are aligned. `GPM903_DYNAMIC=1` links as usual.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The shared libraries that Rust's own asks for by name, and the archives that stand for them all.
const SHARED: [&str; 3] = ["gcc_s", "m", "c"];
const ARCHIVES: &str = "GROUP(-l:libm.a -l:libc.a -l:libgcc_eh.a -l:libgcc.a)\n";

/// Parts of the mangled names of the functions that a run of m4 calls. A part that matches nothing
/// does no harm, and `perf record -e page-faults -c 1` shows what is missing.
const M4_FUNCTIONS: [&str; 3] = [
    // Its own, less the debugger's and the rarer built-ins'.
    "2m42M4 2m44eval 2m44text 2m45batch 2m45state 2m47builtin 2m410predefined 2m410invocation \
     2m411engine_impl 3cli2m4 cli..m4.. m4..state m4..context",
    // The rest of the program's.
    "gpm9033cli4main gpm9034main gpm9035files6system engine..request",
    // Library code, which would lie among that of the other languages.
    "3std2rt 3std3sys9backtrace28 6memchr4arch 8foldhash 8smallvec 9hashbrown3raw 8indexmap3map \
     8indexmap5inner*insert_full 5alloc7raw_vec 5alloc2rc 5alloc3str 5alloc11collections \
     alloc..collections alloc..vec..*drop..Drop 4core4cell 4core3str5lossy 4core3ffi5c_str \
     6FnOnce9call_once 15from_utf8_lossy FlattenCompat*4next",
];

/// The 903's instruction loops, and how far into a cache line each starts. A loop is a third slower
/// if the code that fetches and decodes an instruction lies across two lines, as it does at most
/// offsets. That code moves by a few bytes from one build to the next, so the offset leaves it room on
/// both sides. After a change to the loop or the compiler, time the offsets again.
const MACHINE_LOOPS: [(&str, usize); 2] = [("run_in_first_module", 20), ("run_in_any_module", 0)];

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

fn flags(folder: &Path) -> [String; 4] {
    [
        format!("-L{}", folder.display()),
        "-static".into(),
        "-no-pie".into(),
        format!("-T{}", folder.join("order.ld").display()),
    ]
}

/// Writes the linker scripts, and tries them on an empty program.
fn prepare(folder: &Path) -> Option<()> {
    for name in SHARED {
        fs::write(folder.join(format!("lib{name}.so")), ARCHIVES).ok()?;
    }
    let parts = M4_FUNCTIONS.iter().flat_map(|it| it.split(' '));
    let sections: String = parts.map(|it| format!("*(.text.*{it}*)\n")).collect();
    let loops = MACHINE_LOOPS
        .map(|(name, offset)| format!(". = ALIGN(64); . += {offset}; *(.text.*{name}*)\n"))
        .concat();
    // Without SUBALIGN, an offset would be rounded up to a multiple of 16.
    let order = format!(
        "SECTIONS {{\n.text.m4 : {{\n{sections}}}\n\
         .text.903 : ALIGN(64) SUBALIGN(4) {{\n{loops}}}\n}} INSERT AFTER .text;\n"
    );
    fs::write(folder.join("order.ld"), order).ok()?;
    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    fs::write(&source, "fn main() {}\n").ok()?;
    let mut rustc = Command::new(env::var_os("RUSTC")?);
    rustc.arg(source).arg("-o").arg(&program);
    rustc.args(flags(folder).map(|flag| format!("-Clink-arg={flag}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|it| it.status.success());
    (succeeds(&mut rustc) && succeeds(&mut Command::new(program))).then_some(())
}
