//! SCAN, which must survive whatever is typed at it.

use crate::elliott::machine::{Reason, StoreSize};
use crate::lowl::Executable;
use crate::lowl::scan::{BuiltIn, Printed, Processor, Status, Transliterator};
use crate::source::Sources;

/// After so many instructions a line is broken into, as by Ctrl-C.
const STEPS_OF_LINE: u64 = 100_000;
const MAX_STEPS: u64 = 1_000_000;

thread_local! {
    static FRESH: Processor = {
        let mut files = BuiltIn(&mut Sources::default());
        let source = files.main_file();
        let executable = Executable::build(&mut files, source, StoreSize::default());
        Processor::new(&executable.expect("SCAN translates"))
    };
}

/// Types each line. One that is only a full stop ends the data, as Ctrl-D does.
pub fn scan(bytes: &[u8]) {
    let (mut scan, mut ascii) = (FRESH.with(Processor::clone), Transliterator::default());
    for line in String::from_utf8_lossy(bytes).lines() {
        match line {
            "." => scan.end_data(),
            _ => scan.feed(&ascii.convert(&format!("{line}\n"), "file", 1)),
        }
        if !wants_more(&mut scan) {
            return;
        }
    }
}

fn wants_more(scan: &mut Processor) -> bool {
    while scan.machine().steps() < MAX_STEPS {
        let (printed, status) = scan.run(STEPS_OF_LINE);
        for printed in printed {
            if let Printed::Report(report) = printed {
                assert_ne!(report.title, "the compiled code is damaged");
            }
        }
        match status {
            Status::Busy => scan.break_in(),
            Status::Wants(_) => return true,
            Status::Stopped(stop) => {
                assert!(stop.reason == Reason::DynamicStop, "{stop}");
                break;
            }
        }
    }
    false
}
