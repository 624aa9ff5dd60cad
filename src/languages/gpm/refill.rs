//! The scanner's rarer stops, most of which mean that a chunk of input has run out.

use super::Gpm;
use super::block::skip_quoted;
use super::inspect::Deed;
use super::mistake::Mistake;
use super::run::Exit;
use super::scan::{Stop, skip_newlines};
use super::stack::Body;
use crate::engine::{Host, Observer};
use crate::source::{Piece, Span};

impl Gpm {
    #[inline(never)]
    pub(super) fn read_on(
        &mut self,
        stop: Stop,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<(), Exit> {
        match stop {
            Stop::Parameter if self.substitute(observer)? => self.send(host, observer)?,
            Stop::Stray(mark) if !self.pass_stray(mark, observer)? => self.quit(host, observer)?,
            Stop::InQuote { opened_at, depth } => {
                let opened_at = self.entered.span(
                    &self.entered.top,
                    opened_at as usize..opened_at as usize + 1,
                );
                self.finish_quote(opened_at, depth, host, observer)?;
            }
            Stop::InLayout => {
                while self.entered.top.at == self.entered.top.end
                    && self.refill(None, host, observer)?
                {
                    let top = &self.entered.top;
                    self.entered.top.at =
                        skip_newlines(self.entered.text_of(top).bytes, top.unread()) as u32;
                }
            }
            Stop::TextEnd if self.refill(None, host, observer)? => {}
            Stop::TextEnd if self.entered.outer.is_empty() => {
                self.check_calls_ended()?;
                self.quit(host, observer)?;
            }
            Stop::TextEnd => self.finish_text(host, observer)?,
            Stop::CallEnd | Stop::Parameter | Stop::Stray(_) => {}
        }
        Ok(())
    }

    fn finish_quote(
        &mut self,
        opened_at: Option<Span>,
        mut depth: u32,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<(), Exit> {
        while depth > 0 {
            if !self.refill(opened_at, host, observer)? {
                return Err(Mistake::UnmatchedOpen(opened_at).into());
            }
            let Self {
                entered,
                collecting,
                marks,
                ..
            } = self;
            let (text, unread) = (entered.text_of(&entered.top), entered.top.unread());
            let close_at;
            (close_at, depth) = skip_quoted(text.bytes, unread.clone(), depth);
            collecting.text.append(
                text,
                unread.start..close_at,
                entered.carrying(Deed::Text, marks, observer),
            );
            entered.top.at = unread.end.min(close_at + 1) as u32;
        }
        Ok(())
    }

    /// Reads the top frame's next chunk of input, if it has one. `quote` is where a quote still open began.
    fn refill(
        &mut self,
        quote: Option<Span>,
        host: &mut dyn Host,
        observer: &mut impl Observer,
    ) -> Result<bool, Exit> {
        self.send(host, observer)?;
        self.check_size()?;
        self.sweep(quote, host);
        let top = &mut self.entered.top;
        let (Body::Input(_), Some(input)) = (&top.body, self.entered.inputs.last_mut()) else {
            return Ok(false);
        };
        // The text of calls still open is kept, to say where they began.
        let open = &mut self.collecting.calls[top.calls_outside as usize..];
        let finished = open.first().map_or(top.at, |call| call.mark_at);
        if (top.at - finished) as usize > self.limits.stack {
            return Err(Mistake::StackOverflow.into());
        }
        let (spent, is_all_read) = (input.latest, top.calls_outside == 0 && open.is_empty());
        input.latest = input.next().map(|start| (start, self.texts_defined));
        if !input.read_on(finished as usize, host.sources(), &self.marks)? {
            return Ok(false);
        }
        // Most chunks of prose leave nothing behind that could point at them, and need not wait for a sweep.
        if let Some((start, _)) = spent
            .filter(|&(_, texts)| texts == self.texts_defined && is_all_read && quote.is_none())
        {
            host.sources().release(start);
        }
        if finished > 0 {
            open.iter_mut().for_each(|call| call.mark_at -= finished);
        }
        (top.at, top.end) = (top.at - finished, input.text.len() as u32);
        self.chain.foresee(input.text.bytes.padded(), top.unread());
        Ok(true)
    }

    /// Lets the host forget streamed source that no message could now point at.
    fn sweep(&self, quote: Option<Span>, host: &mut dyn Host) {
        if !host.sources().wants_sweep(0) {
            return;
        }
        let kept = || {
            self.captured
                .values()
                .chain(self.set_aside.iter().map(|(kept, _)| kept))
        };
        let chains = || kept().map(|kept| &kept.chain).chain([&self.chain]);
        if host
            .sources()
            .wants_sweep(chains().map(super::Chain::len).sum())
        {
            let defined = chains().flat_map(|chain| {
                chain
                    .in_use()
                    .flat_map(move |id| chain[id].definition.spans())
            });
            let texts = self
                .entered
                .inputs
                .iter()
                .map(|input| &input.text)
                .chain([&self.entered.text, &self.collecting.text]);
            let in_hand = texts.flat_map(|text| text.pieces.iter().copied().map(Piece::span));
            host.sources().sweep(defined.chain(in_hand).chain(quote));
        }
    }
}
