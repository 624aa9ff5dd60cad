//! What holds for any program.

use super::model::Model;
use super::programs::{program, source};
use super::{compiled, converse, scan_file};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(903),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn a_listing_compiles_to_the_same_code(program in program()) {
        let source = source(&program);
        let listing = converse(&format!("{source}TEXT\n")).output();
        prop_assert_eq!(listing.lines().count(), program.len());
        prop_assert_eq!(compiled(&listing), compiled(&source), "{}", listing);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_run_does_what_the_model_does(program in program(), text in "([abAB1]{1,3}[ ,.?!\"\n-]{1,2}){3,15}b?") {
        let source = source(&program);
        let (run, model) = (scan_file(&source, &text), Model::run(&program, &text));
        prop_assert_eq!((run.status, run.stdout), (model.has_failed.into(), model.results), "{}{}", source, run.stderr);
        let compared = if model.has_failed { model.messages.len() } else { run.stderr.len() };
        prop_assert_eq!(run.stderr.get(..compared), Some(&*model.messages), "{}", source);
    }
}
