//! The laws of stepping, on the 903.

use super::{Elliott, LoadedProgram, ProgramSource};
use crate::debug::Goal;
use crate::debug::laws::{self, Move, Subject, moves, seeded};
use crate::elliott::sir;
use crate::elliott::word::Address;
use crate::source::{SourceId, Sources};
use proptest::prelude::*;
use proptest::sample::select;

impl Subject for Elliott {
    fn load(&mut self, source: SourceId, sources: &Sources) {
        let program = sir::assemble(sources, &[source]).unwrap();
        self.install(LoadedProgram::new(program, ProgramSource::Sir));
        self.load_reader(b"some tape".to_vec().into());
        self.jump(self.entry_point(None).unwrap());
    }

    fn visible_state(&self) -> String {
        let machine = &self.machine;
        let store: Vec<_> = (0..256).map(|at| machine.read(Address(at))).collect();
        let registers = (machine.a, machine.q, machine.level(), machine.elapsed());
        let tapes = (machine.devices.reader.unread(), self.punched());
        format!("{registers:?} {tapes:?} {store:?}")
    }
}

/// Programs that loop, call a subroutine, use the devices and overwrite their own orders.
fn programs() -> impl Strategy<Value = String> {
    let operand = select(&["X", "Y", "X", "Y", "START", "SUB+1"][..]);
    let function = select(
        &[
            "0", "1", "2", "3", "4", "5", "6", "10", "12", "13", "/4", "/5",
        ][..],
    );
    let others = [
        "11 SUB  8 SUB+1",
        "7 START",
        "9 START",
        "14 3",
        "14 8190",
        "15 2048",
        "15 2052",
        "15 4864",
        "15 6144",
        "4 +65  15 6148",
    ];
    let order = prop_oneof![
        (function, operand).prop_map(|(function, operand)| format!("{function} {operand}")),
        select(others.to_vec()).prop_map(String::from),
    ];
    (prop::collection::vec(order, 1..16), -9..9).prop_map(|(orders, x)| {
        let orders = orders.join("\n");
        format!("START {orders}\n8 ;+0\nSUB +0  10 X  0 SUB  /8 1\nX {x:+}\nY +3\n")
    })
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn stepping_agrees_with_the_batch_run(text in programs(), tracked in 0..20_u64) {
        laws::stepping_agrees_with_the_batch_run(&Elliott::new(300), &text);
        laws::dropping_origins_changes_nothing(&Elliott::new(300), &text, tracked);
    }

    #[test]
    fn a_byte_leads_to_its_step(text in programs(), moves in moves(), pick in any::<prop::sample::Index>()) {
        laws::a_byte_leads_to_its_step(&Elliott::new(300), &text, &moves, pick);
    }

    #[test]
    fn overviews_account_for_the_run(text in programs(), depth in 1..6_usize) {
        laws::overviews_account_for_the_run(&Elliott::new(300), &text, depth);
    }

    #[test]
    fn any_route_reaches_the_same_state(text in programs(), moves in moves()) {
        laws::any_route_reaches_the_same_state(&Elliott::new(300), &text, &moves);
    }
}

#[test]
fn a_long_run_goes_back_through_its_checkpoints() {
    let text = "START 10 N  4 N  15 6144  4 N  9 START  8 ;+0  N -4000";
    let moves = [
        Move::Forward(Goal::End),
        Move::Back(1),
        Move::Back(9000),
        Move::Forward(Goal::Steps(4096)),
    ];
    laws::any_route_reaches_the_same_state(&Elliott::new(u64::MAX), text, &moves);
}
