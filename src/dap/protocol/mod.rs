//! The protocol's messages, as far as they are used here, and their framing.

mod arguments;
mod bodies;
mod message;
mod reader;

pub use arguments::*;
pub use bodies::*;
pub use message::{Body, Malformed, Message, Outgoing, Request, RequestError};
pub use reader::MessageReader;
