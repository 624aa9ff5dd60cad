//! A call of COND or LEG that can be decided without building its items, when the branch chosen is plain text.
//!
//! This is the base case of a recursion, where the branch not taken is the long one. Skipping the other items must
//! not hide a fault or miscount steps, so they may hold no call but BAR on parameters and constants.

use super::bar_call::BarCall;
use super::token::{Token, items_of, literal};
use crate::languages::gpm::syntax::{Builtin, BuiltinSet};
use crate::languages::gpm::text::{BLOCK, Block, Items, MarkKind, block_at};

#[derive(Clone, Debug)]
pub struct Choice {
    test: Test,
    /// In the order of the call's items; `None` where the result is not plain.
    results: Vec<Option<Branch>>,
    /// A call of BAR for each way in which those in the items could fault, and the test could not.
    bars: Vec<BarCall>,
    steps: u64,
    parameters: Vec<u16>,
}

#[derive(Clone, Debug)]
enum Test {
    Sign(BarCall),
    Keys { item: u16, keys: Vec<Vec<u8>> },
}

/// A result with no marks in it.
#[derive(Clone, Copy, Debug)]
enum Branch {
    Text([u8; BLOCK], u8),
    Item(u16),
}

/// A call's test, its results, and all its items.
type Parsed<'a> = (Test, Vec<Option<Branch>>, Vec<&'a [Token]>);

impl Choice {
    /// The choice that `tokens` start with.
    pub fn parse(tokens: &[Token]) -> Option<Self> {
        let (test, results, items) = Self::leg(tokens).or_else(|| Self::cond(tokens))?;
        let all = items.concat();
        let calls = (0..all.len()).filter(|&at| all[at] == Token::Open);
        let mut bars: Vec<BarCall> = calls
            .map(|at| BarCall::parse(&all[at..]).map(BarCall::with_same_faults))
            .collect::<Option<_>>()?;
        let steps = 2 + 2 * bars.len() as u64;
        bars.dedup();
        if let Test::Sign(tested) = test {
            bars.retain(|&bar| bar != tested.with_same_faults());
        }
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
            bars,
            steps,
            parameters,
        })
    }

    fn leg(tokens: &[Token]) -> Option<Parsed<'_>> {
        let items = items_of(b"LEG", tokens)?;
        let [number, less, equal, greater] = items[..] else {
            return None;
        };
        Some((
            Test::Sign(BarCall::parse_item(number)?),
            [less, equal, greater].map(Branch::parse).into(),
            items,
        ))
    }

    fn cond(tokens: &[Token]) -> Option<Parsed<'_>> {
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
            .map(Branch::parse)
            .collect();
        Some((Test::Keys { item, keys }, results, items))
    }

    /// Whether the names that it calls still mean the built-ins.
    pub fn is_valid_with(&self, plain: BuiltinSet) -> bool {
        plain.contains(Builtin::Bar)
            && plain.contains(if let Test::Sign(_) = self.test {
                Builtin::Leg
            } else {
                Builtin::Cond
            })
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn may_call(name: &[u8]) -> bool {
        [BarCall::NAME, b"COND", b"LEG"].contains(&name)
    }

    /// A block that starts with the result, and the result's length. `None` if a real call must be made.
    #[inline(always)]
    pub fn evaluate<'a>(&'a self, items: Items<'a>) -> Option<(&'a [u8; BLOCK], usize)> {
        let chosen = match &self.test {
            Test::Sign(bar) => (bar.evaluate(items)?.signum() + 1) as usize,
            Test::Keys { item, keys } => {
                let value = &items.padded()[items.short_item((*item).into())?];
                keys.iter().take_while(|key| !key.iter().eq(value)).count()
            }
        };
        let result = match *self.results[chosen].as_ref()? {
            Branch::Text(ref block, len) => (block, len.into()),
            Branch::Item(number) => {
                let item = items.short_item(number.into())?;
                let block = block_at(items.padded(), item.start);
                (Block(*block).marks().first() >= item.len()).then_some((block, item.len()))?
            }
        };
        // The items that are skipped must not be able to fault.
        for &number in &self.parameters {
            items.short_item(number.into())?;
        }
        for bar in &self.bars {
            bar.evaluate(items)?;
        }
        Some(result)
    }
}

impl Branch {
    fn parse(item: &[Token]) -> Option<Self> {
        if let [Token::Parameter(number)] = item {
            return Some(Self::Item(*number));
        }
        let text =
            literal(item).filter(|text| text.iter().all(|&byte| MarkKind::of(byte).is_none()))?;
        let mut block = [0; BLOCK];
        block.get_mut(..text.len())?.copy_from_slice(&text);
        Some(Self::Text(block, text.len() as u8))
    }
}
