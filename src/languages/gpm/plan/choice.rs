//! A call of COND or LEG that can be settled before its items are made, if it chooses plain text.
//!
//! That is how a recursion ends, and the item that it passes over is the long one. Making the other items could
//! matter only by a fault or by the steps it takes, so they may hold no call but a sum.

use super::sum::{self, Sum};
use super::token::{Token, items_of, literal};
use crate::languages::gpm::block::{BLOCK, Block};
use crate::languages::gpm::builtin::Builtin;
use crate::languages::gpm::chain::Chain;
use crate::languages::gpm::pile::block_at;
use crate::languages::gpm::role::Role;
use crate::languages::gpm::stack::Items;

#[derive(Clone, Debug)]
pub struct Choice {
    test: Test,
    /// In the order of the call's items; `None` where the result is not plain.
    results: Vec<Option<Plain>>,
    sums: Vec<Sum>,
    parameters: Vec<u16>,
}

#[derive(Clone, Debug)]
enum Test {
    Sign(Sum),
    Keys { item: u16, keys: Vec<Vec<u8>> },
}

#[derive(Clone, Copy, Debug)]
enum Plain {
    Text([u8; BLOCK], u8),
    Item(u16),
}

/// A call's test, its results, and all its items.
type Outline<'a> = (Test, Vec<Option<Plain>>, Vec<&'a [Token]>);

impl Choice {
    /// The choice that `tokens` start with.
    pub fn starting(tokens: &[Token]) -> Option<Self> {
        let (test, results, items) = Self::leg(tokens).or_else(|| Self::cond(tokens))?;
        let all = items.concat();
        let calls = (0..all.len()).filter(|&at| all[at] == Token::Open);
        let sums = calls
            .map(|at| Sum::starting(&all[at..]))
            .collect::<Option<_>>()?;
        let number = |token: &Token| {
            if let Token::Parameter(number) = token {
                Some(*number)
            } else {
                None
            }
        };
        let mut parameters: Vec<u16> = all.iter().filter_map(number).collect();
        parameters.sort_unstable();
        parameters.dedup();
        results.iter().any(Option::is_some).then_some(Self {
            test,
            results,
            sums,
            parameters,
        })
    }

    fn leg(tokens: &[Token]) -> Option<Outline<'_>> {
        let items = items_of(b"LEG", tokens)?;
        let [number, less, equal, greater] = items[..] else {
            return None;
        };
        Some((
            Test::Sign(Sum::spelled(number)?),
            [less, equal, greater].map(Plain::of).into(),
            items,
        ))
    }

    fn cond(tokens: &[Token]) -> Option<Outline<'_>> {
        let items = items_of(b"COND", tokens)?;
        let [&[Token::Parameter(item)], ref pairs @ .., default] = items[..] else {
            return None;
        };
        let (pairs, []) = pairs.as_chunks() else {
            return None;
        };
        let keys = pairs
            .iter()
            .map(|[key, _]| literal(key))
            .collect::<Option<_>>()?;
        let results = pairs
            .iter()
            .map(|[_, result]| *result)
            .chain([default])
            .map(Plain::of)
            .collect();
        Some((Test::Keys { item, keys }, results, items))
    }

    /// Whether the names that it calls still mean the built-ins.
    pub fn holds_in(&self, chain: &Chain) -> bool {
        chain.has_plain(Builtin::Bar)
            && chain.has_plain(if let Test::Sign(_) = self.test {
                Builtin::Leg
            } else {
                Builtin::Cond
            })
    }

    pub fn steps(&self) -> u64 {
        2 + 2 * self.sums.len() as u64
    }

    pub fn may_call(name: &[u8]) -> bool {
        [sum::NAME, b"COND", b"LEG"].contains(&name)
    }

    /// A padded text that starts with the result, and the result's length. `None` leaves anything else, and every fault, to the real call.
    #[inline(always)]
    pub fn of<'a>(&'a self, items: Items<'a>) -> Option<(&'a [u8; BLOCK], usize)> {
        let chosen = match &self.test {
            Test::Sign(sum) => (sum.of(items)?.signum() + 1) as usize,
            Test::Keys { item, keys } => {
                let value = &items.padded()[items.short_and_plain((*item).into())?];
                keys.iter().take_while(|key| !key.iter().eq(value)).count()
            }
        };
        let result = match *self.results[chosen].as_ref()? {
            Plain::Text(ref block, len) => (block, len.into()),
            Plain::Item(number) => {
                let item = items.short_and_plain(number.into())?;
                let block = block_at(items.padded(), item.start);
                (Block(*block).marks().first() >= item.len()).then_some((block, item.len()))?
            }
        };
        let is_sound = self
            .parameters
            .iter()
            .all(|&number| items.short_and_plain(number.into()).is_some())
            && self.sums.iter().all(|sum| sum.of(items).is_some());
        is_sound.then_some(result)
    }
}

impl Plain {
    fn of(item: &[Token]) -> Option<Self> {
        if let [Token::Parameter(number)] = item {
            return Some(Self::Item(*number));
        }
        let text =
            literal(item).filter(|text| text.iter().all(|&byte| Role::of(byte).is_none()))?;
        let mut block = [0; BLOCK];
        block.get_mut(..text.len())?.copy_from_slice(&text);
        Some(Self::Text(block, text.len() as u8))
    }
}
