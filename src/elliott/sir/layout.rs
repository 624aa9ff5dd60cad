//! Where each word goes: the placing address, patches, skips and the pools of literals.

use super::error::ErrorCode;
use super::program::{Cell, CellKind};
use crate::elliott::word::{Address, Word};
use crate::source::{Diagnostic, Span};
use indexmap::IndexMap;
use std::collections::BTreeMap;

/// Words below this hold S and B for the four levels.
pub const FIRST_WORD: i32 = 8;
const STORE_END: i32 = Address::MODULE as i32 * Address::MODULES as i32;

/// An assembled instruction that still lacks its address.
#[derive(Clone, Copy)]
pub struct Fixup {
    at: Address,
    span: Span,
}

/// The literals of one module, each with where it was first written and the instructions that use it.
#[derive(Default)]
struct Pool {
    literals: IndexMap<Word, (Span, Vec<Fixup>)>,
    /// Where placing last left off in this module.
    start: i32,
}

pub struct Layout {
    pub cells: BTreeMap<Address, Cell>,
    /// Includes words that a patch has since overwritten.
    pub words_placed: usize,
    next: i32,
    /// Where the first patch left off.
    resume_at: Option<i32>,
    pools: BTreeMap<Address, Pool>,
    /// Set after a word fails to fit, so that a run of such words gets one message.
    is_overflowing: bool,
}

impl Default for Layout {
    fn default() -> Self {
        let (cells, words_placed, resume_at, pools, is_overflowing) = Default::default();
        Self {
            cells,
            words_placed,
            next: FIRST_WORD,
            resume_at,
            pools,
            is_overflowing,
        }
    }
}

impl Layout {
    pub fn next(&self) -> i32 {
        self.next
    }

    pub fn next_address(&self, span: Span) -> Result<Address, Diagnostic> {
        let explanation = match u16::try_from(self.next).map(Address) {
            Ok(Address(0 | 1)) => "words 0 and 1 are S and B, and cannot be loaded",
            Ok(address) if Address::INITIAL_INSTRUCTIONS.contains(&address) => {
                let error = ErrorCode::Store.error(
                    format!("word {address} is one of the initial instructions"),
                    span,
                );
                return Err(error.help(
                    "the first module ends at 8179; `^8192` goes on in the second".to_owned(),
                ));
            }
            Ok(address) => return Ok(address),
            Err(_) => "the store is full: its last word is 65535",
        };
        Err(ErrorCode::Store.error(explanation, span))
    }

    /// `Ok(None)` if the word does not fit and the error has already been reported.
    pub fn place(
        &mut self,
        word: Word,
        kind: CellKind,
        span: Span,
    ) -> Result<Option<Fixup>, Diagnostic> {
        let address = self.next_address(span);
        (self.next, self.words_placed) = (self.next + 1, self.words_placed + 1);
        let was_overflowing = std::mem::replace(&mut self.is_overflowing, address.is_err());
        match address {
            Ok(at) => {
                self.cells.insert(at, Cell { word, kind, span });
                self.pools.entry(at.module_start()).or_default().start = self.next;
                Ok(Some(Fixup { at, span }))
            }
            Err(_) if was_overflowing => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Gives an instruction its address, unless a patch has overwritten it since.
    pub fn resolve_fixup(&mut self, fixup: Fixup, field: i32) {
        if let Some(cell) = self
            .cells
            .get_mut(&fixup.at)
            .filter(|cell| cell.span == fixup.span)
        {
            cell.word = cell.word.instruction().with_field(field).word();
        }
    }

    pub fn skip(&mut self, words: i32, clears: bool, span: Span) -> Result<(), Diagnostic> {
        let (start, end) = (self.next, self.next + words);
        self.move_to(end, span)?;
        if clears {
            for next in start..end {
                (self.next, self.words_placed) = (next, self.words_placed + 1);
                if let Ok(address) = self.next_address(span) {
                    self.cells.insert(
                        address,
                        Cell {
                            word: Word::ZERO,
                            kind: CellKind::Cleared,
                            span,
                        },
                    );
                }
            }
        }
        self.next = end;
        Ok(())
    }

    pub fn patch(&mut self, to: i32, span: Span) -> Result<(), Diagnostic> {
        self.resume_at.get_or_insert(self.next);
        self.move_to(to, span)
    }

    pub fn restore(&mut self, span: Span) -> Result<(), Diagnostic> {
        self.resume_at
            .take()
            .map_or(Ok(()), |next| self.move_to(next, span))
    }

    pub fn move_to(&mut self, next: i32, span: Span) -> Result<(), Diagnostic> {
        if !(0..=STORE_END).contains(&next) {
            return Err(ErrorCode::Store.error(
                format!("there is no word {next}: the store runs from 0 to 65535"),
                span,
            ));
        }
        self.update_pool_start();
        self.next = next;
        Ok(())
    }

    /// Adds `value` to the literal pool of the module of `user`, the instruction that refers to it.
    pub fn use_literal(&mut self, value: Word, span: Span, user: Fixup) {
        let pool = self.pools.entry(user.at.module_start()).or_default();
        pool.literals
            .entry(value)
            .or_insert((span, Vec::new()))
            .1
            .push(user);
    }

    /// Ends a program by placing its literals. The next program follows them.
    pub fn place_literals(&mut self) -> Vec<Diagnostic> {
        self.update_pool_start();
        self.resume_at = None;
        let (mut messages, mut resume_at) = (Vec::new(), self.next);
        for (module, pool) in std::mem::take(&mut self.pools) {
            self.next = pool.start;
            messages.extend(self.place_pool(module, &pool).err());
            if resume_at == pool.start {
                resume_at = self.next;
            }
        }
        self.pools.clear();
        self.next = resume_at;
        messages
    }

    fn place_pool(&mut self, module: Address, pool: &Pool) -> Result<(), Diagnostic> {
        let mut overwritten = None;
        for (&value, &(span, ref users)) in &pool.literals {
            let address = self
                .next_address(span)
                .ok()
                .filter(|address| address.module_start() == module);
            let no_room = || {
                ErrorCode::Store.error(
                    "there is no room for this literal in the module that uses it",
                    span,
                )
            };
            let address = address.ok_or_else(no_room)?;
            let old = self
                .cells
                .get(&address)
                .filter(|cell| cell.kind != CellKind::Cleared);
            overwritten = overwritten.or(old.map(|old| (span, old.span)));
            self.place(value, CellKind::Literal, span)?;
            users
                .iter()
                .for_each(|&user| self.resolve_fixup(user, address.0.into()));
        }
        let Some((literal, old)) = overwritten else {
            return Ok(());
        };
        let warning = ErrorCode::Store
            .warning("this literal is placed over another word", literal)
            .at(old, "the word lost");
        Err(warning.help("literals go where placing left off; `$` returns from a patch".to_owned()))
    }

    fn update_pool_start(&mut self) {
        let module = u16::try_from(self.next).map(|next| Address(next).module_start());
        if let Ok(module) = module {
            self.pools.entry(module).or_default().start = self.next;
        }
    }
}
