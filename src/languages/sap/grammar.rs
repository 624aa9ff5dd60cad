//! Just enough of SAC's grammar to know where an instruction starts and ends.

/// What a piece of the program is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Blank,
    Newline,
    /// A label's identifier, or its bracket.
    Label,
    /// `begin`, `end` or `data`.
    Control,
    /// The `:` or `/` between the orders of a pair.
    Separator,
    Other,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum State {
    /// Before an instruction, or among its labels.
    #[default]
    Start,
    Order,
    /// In a signed number, which fills a whole word.
    Number,
    /// In the list after a control name. An open one goes on past the end of a line.
    List {
        is_open: bool,
    },
}

#[derive(Clone, Default)]
pub struct Grammar {
    state: State,
    /// The round and diamond brackets open on this line.
    brackets: usize,
    /// Whether more than blanks has come since the last newline.
    is_mid_line: bool,
}

/// Identifiers that SAP knows without an introduction, and so never ignores.
pub fn is_basic(word: &str) -> bool {
    is_control(word) || word == "EXIT"
}

pub fn is_control(word: &str) -> bool {
    ["begin", "end", "data"]
        .iter()
        .any(|name| word.eq_ignore_ascii_case(name))
}

impl Grammar {
    pub fn after_label() -> Self {
        Self {
            is_mid_line: true,
            ..Self::default()
        }
    }

    pub fn allows_label(&self) -> bool {
        self.state == State::Start
    }

    /// Whether a control name or an introduction could start here.
    pub fn allows_keyword(&self) -> bool {
        matches!(self.state, State::Start | State::List { is_open: false }) && self.brackets == 0
    }

    pub fn is_line_start(&self) -> bool {
        self.state == State::Start && !self.is_mid_line
    }

    pub fn is_in_list(&self) -> bool {
        matches!(self.state, State::List { .. })
    }

    /// What a character that is no letter, digit or white space is here.
    pub fn classify(&self, symbol: &str) -> Token {
        let separates =
            matches!(symbol, ":" | "/") && self.state == State::Order && self.brackets == 0;
        if separates {
            Token::Separator
        } else {
            Token::Other
        }
    }

    /// Moves past a token, and says whether that ended an instruction. A control name ends the one
    /// before it.
    pub fn advance(&mut self, token: Token, text: &str) -> bool {
        let was_inside = self.state != State::Start;
        self.is_mid_line = token != Token::Newline && (self.is_mid_line || token != Token::Blank);
        self.brackets = match (token, text) {
            (Token::Newline, _) => 0,
            (Token::Other, "(" | "<") => self.brackets + 1,
            (Token::Other, ")" | ">") => self.brackets.saturating_sub(1),
            _ => self.brackets,
        };
        self.state = match (token, self.state) {
            (Token::Blank | Token::Label, state)
            | (Token::Newline, state @ State::List { is_open: true }) => state,
            (Token::Newline | Token::Separator, _) => State::Start,
            (Token::Control, _) => State::List {
                is_open: text.eq_ignore_ascii_case("data"),
            },
            (Token::Other, _) if text == ";" && self.brackets == 0 => State::Start,
            (Token::Other, State::List { .. }) => State::List {
                is_open: text == ",",
            },
            (Token::Other, State::Start) if matches!(text, "+" | "-") => State::Number,
            (Token::Other, State::Start) => State::Order,
            (Token::Other, state) => state,
        };
        was_inside && (self.state == State::Start || token == Token::Control)
    }
}
