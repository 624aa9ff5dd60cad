#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gpm903::fuzzing::ml1_and_sap(bytes));
