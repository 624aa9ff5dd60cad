//! One pass over the statements, then a pass that resolves forward references.

use super::dictionary::{Definition, Dictionary, NameId};
use super::error::{ErrorCode, MAX_MESSAGES};
use super::layout::{FIRST_WORD, Fixup, Layout};
use super::options::Options;
use super::parser::Statements;
use super::program::{CellKind, Program};
use super::syntax::{AddressExpr, Base, Operand, Statement, display_name};
use super::trailer;
use crate::elliott::word::{Address, Instruction};
use crate::source::{Diagnostic, SourceId, Sources, Span};
use nom::Offset;

/// The store does not bound memory use: patches can overwrite words for ever, and names take no words.
const MAX_WORDS_AND_NAMES: usize = 1_000_000;

/// Assembles the texts, which were added to `sources` whole, as tapes read one after another.
///
/// The error is every message, warnings too, in the order of the text.
pub fn assemble(sources: &Sources, tapes: &[SourceId]) -> Result<Program, Vec<Diagnostic>> {
    let mut assembler = Assembler::default();
    let outcome = tapes.iter().try_for_each(|&source| {
        assembler.read(SourceText {
            source,
            text: &sources.text(source),
        })
    });
    let outcome = outcome.and_then(|()| assembler.finish());
    let Assembler {
        layout,
        dictionary,
        entry,
        mut messages,
        ..
    } = assembler;
    messages.sort_by_key(|message| message.places.first().map(|(span, _)| span.start));
    messages.extend(outcome.err());
    if messages.iter().any(|message| !message.is_warning) {
        return Err(messages);
    }
    Ok(Program {
        cells: layout.cells,
        symbols: dictionary.into_symbols(),
        entry,
        warnings: messages,
    })
}

#[derive(Clone, Copy)]
struct SourceText<'a> {
    source: SourceId,
    text: &'a str,
}

impl SourceText<'_> {
    fn span(self, part: &str) -> Span {
        let start = self.text.offset(part);
        Span::new(self.source, start..start + part.len())
    }
}

#[derive(Default)]
struct Assembler {
    layout: Layout,
    dictionary: Dictionary,
    /// Instructions, each with the name and offset that make its address.
    references: Vec<(Fixup, NameId, i32)>,
    /// A block with no heading starts at its first word.
    block_start: Option<i32>,
    options: Options,
    entry: Option<Address>,
    messages: Vec<Diagnostic>,
    warnings: usize,
}

impl Assembler {
    /// An error here ends the assembly. Others are added to `messages`.
    fn read(&mut self, tape: SourceText) -> Result<(), Diagnostic> {
        let mut statements = Statements::new(tape.text);
        while let Some(parsed) = statements.next() {
            let ends_program = matches!(parsed, Ok((Statement::End, _)));
            let span = tape.span(
                parsed
                    .as_ref()
                    .map_or_else(|error| error.text, |(_, text)| text),
            );
            let applied = match parsed {
                Ok((statement, _)) => self.apply(statement, span, tape),
                Err(error) => Err(error.diagnostic(span)),
            };
            self.report(applied.err());
            if self.layout.words_placed + self.dictionary.len() > MAX_WORDS_AND_NAMES {
                return Err(ErrorCode::Store.error(
                    format!("more than {MAX_WORDS_AND_NAMES} words and names"),
                    span,
                ));
            }
            self.check_error_limit()?;
            let is_global = |name: &str| self.dictionary.is_global(name);
            if ends_program && let Some(first_word) = trailer::find(statements.clone(), is_global) {
                let title = "what follows the last `%` is not a program, and is ignored";
                self.report([Diagnostic::warning(title).at(tape.span(first_word), "")]);
                break;
            }
        }
        Ok(())
    }

    fn check_error_limit(&self) -> Result<(), Diagnostic> {
        if self.messages.len() - self.warnings >= MAX_MESSAGES {
            return Err(Diagnostic::error(format!(
                "assembly was given up after {MAX_MESSAGES} errors"
            )));
        }
        Ok(())
    }

    fn apply(
        &mut self,
        statement: Statement,
        span: Span,
        tape: SourceText,
    ) -> Result<(), Diagnostic> {
        let here = self.layout.next();
        if matches!(
            statement,
            Statement::Constant(_) | Statement::Instruction(..) | Statement::Skip(_)
        ) {
            self.block_start.get_or_insert(here);
        }
        match statement {
            Statement::Block => {
                self.block_start = Some(here);
                self.dictionary.start_block();
            }
            Statement::Listed {
                name,
                is_sub_global,
            } => self.dictionary.list(name, is_sub_global, span)?,
            Statement::Label(name) => self.dictionary.define(
                name,
                Definition {
                    value: here,
                    is_label: true,
                    span,
                },
            )?,
            Statement::Assignment(name, value) => {
                self.dictionary.define(
                    name,
                    Definition {
                        value,
                        is_label: false,
                        span,
                    },
                )?;
            }
            Statement::Constant(word) => _ = self.layout.place(word, CellKind::Constant, span)?,
            Statement::Instruction(order, operand) => {
                self.instruction(order, operand, span, tape)?
            }
            Statement::Skip(words) => {
                self.layout.skip(words, self.options.clears_skips(), span)?;
            }
            Statement::Patch(AddressExpr { base, offset }) => {
                let base = self.resolve(base).map_err(|name| {
                    ErrorCode::Patch.error(
                        format!("{} must be set before a patch uses it", display_name(name)),
                        tape.span(name),
                    )
                })?;
                self.layout.patch(base + offset, span)?;
            }
            Statement::Restore => self.layout.restore(span)?,
            Statement::Trigger => self.entry = Some(self.layout.next_address(span)?),
            Statement::Options(options) => {
                self.options = options;
                self.report(options.one_pass_warning(span));
                if options.starts_second_module() {
                    self.layout.move_to(Address::MODULE.into(), span)?;
                } else if options.starts_first_module() {
                    self.layout.move_to(FIRST_WORD, span)?;
                }
            }
            Statement::End => self.end_program(),
        }
        Ok(())
    }

    fn instruction(
        &mut self,
        order: Instruction,
        operand: Operand,
        span: Span,
        tape: SourceText,
    ) -> Result<(), Diagnostic> {
        let known = match operand {
            Operand::AddressExpr(AddressExpr { base, offset }) => {
                self.resolve(base).map_or(0, |base| base + offset)
            }
            Operand::Literal(..) => 0,
        };
        let Some(fixup) =
            self.layout
                .place(order.with_field(known).word(), CellKind::Instruction, span)?
        else {
            return Ok(());
        };
        match operand {
            Operand::AddressExpr(AddressExpr {
                base: Base::Name(name),
                offset,
            }) => {
                self.references
                    .push((fixup, self.dictionary.refer(name, tape.span(name)), offset));
            }
            Operand::AddressExpr(_) => {}
            Operand::Literal(value, text) => {
                self.layout.use_literal(value, tape.span(text), fixup);
                if !order.function().only_reads() {
                    let function = order.function() as u8;
                    let explanation =
                        format!("function {function} takes a literal's address, not its value");
                    return Err(ErrorCode::Literal.warning(explanation, span));
                }
            }
        }
        Ok(())
    }

    /// The error is a name that has no value yet.
    fn resolve<'a>(&self, base: Base<'a>) -> Result<i32, &'a str> {
        match base {
            Base::Zero => Ok(0),
            Base::ThisWord => Ok(self.layout.next()),
            Base::ThisBlock => Ok(self.block_start.unwrap_or(self.layout.next())),
            Base::Name(name) => self.dictionary.current_value(name).ok_or(name),
        }
    }

    fn end_program(&mut self) {
        let messages = self.layout.place_literals();
        self.report(messages);
        self.dictionary.end_program();
        self.block_start = None;
    }

    fn finish(&mut self) -> Result<(), Diagnostic> {
        self.end_program();
        for &(fixup, name, offset) in &self.references {
            self.layout
                .resolve_fixup(fixup, self.dictionary.value(name).unwrap_or(0) + offset);
        }
        let dictionary = std::mem::take(&mut self.dictionary);
        self.report(dictionary.unlocated());
        self.dictionary = dictionary;
        self.check_error_limit()
    }

    fn report(&mut self, messages: impl IntoIterator<Item = Diagnostic>) {
        for message in messages {
            let reported = if message.is_warning {
                self.warnings
            } else {
                self.messages.len() - self.warnings
            };
            if reported < MAX_MESSAGES {
                self.warnings += usize::from(message.is_warning);
                self.messages.push(message);
            }
        }
    }
}
