#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gpm903::fuzzing::m4(bytes));
