//! Cuts the editor's stream into messages.

use super::{Malformed, Message, Request};
use crate::source::shorten;
use std::io::{self, BufRead, Read};

const LENGTH_FIELD: &[u8] = b"Content-Length:";
const MAX_HEADER_BYTES: usize = 1 << 10;
const MAX_MESSAGE_BYTES: usize = 16 << 20;

pub struct MessageReader<R> {
    input: R,
    /// After a bad header nothing says where its message ends, so the next length field is sought.
    is_lost: bool,
}

impl<R: BufRead> MessageReader<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            is_lost: false,
        }
    }

    /// `None` at the end of the stream.
    pub fn read(&mut self) -> io::Result<Option<Message>> {
        let mut header = Vec::new();
        if std::mem::take(&mut self.is_lost) {
            if !self.skip_past_length_field()? {
                return Ok(None);
            }
            header.extend(LENGTH_FIELD);
        }
        let length = match self.read_header(&mut header)? {
            Ok(()) if header.is_empty() => return Ok(None),
            result => result.and_then(|()| length_in(&String::from_utf8_lossy(&header))),
        };
        self.is_lost = length.is_err();
        Ok(Some(match length {
            Ok(length) => self.read_body(length)?,
            Err(malformed) => Err(malformed),
        }))
    }

    /// Reads up to the empty line. It gives up at the first byte that no header could have there,
    /// since an editor that has sent something else is waiting for an answer.
    fn read_header(&mut self, header: &mut Vec<u8>) -> io::Result<Result<(), Malformed>> {
        let mut is_in_value = !header.is_empty();
        while let Some(byte) = self.next_byte()? {
            match byte {
                b'\r' => continue,
                _ if header.is_empty() && byte.is_ascii_whitespace() => continue,
                b'\n' if header.ends_with(b"\n") => return Ok(Ok(())),
                b'\n' if is_in_value => is_in_value = false,
                b':' => is_in_value = true,
                _ if is_in_value || byte.is_ascii_alphanumeric() || byte == b'-' => {}
                _ => {
                    let cause = "a message must start with a header, such as `Content-Length: 42`";
                    return Ok(Err(Malformed::new(cause)));
                }
            }
            header.push(byte);
            if header.len() > MAX_HEADER_BYTES {
                let cause = format!("a header has at most {MAX_HEADER_BYTES} bytes");
                return Ok(Err(Malformed::new(cause)));
            }
        }
        Ok(match header.is_empty() {
            true => Ok(()),
            false => Err(Malformed::new("the stream ends in a header")),
        })
    }

    fn read_body(&mut self, length: usize) -> io::Result<Message> {
        let mut body = Vec::new();
        let read = (&mut self.input)
            .take(length as u64)
            .read_to_end(&mut body)?;
        Ok(match read == length {
            true => Request::parse(&body),
            false => Err(Malformed::new(format!(
                "the stream ends after {read} of a message's {length} bytes"
            ))),
        })
    }

    /// `false` if the stream ends first.
    fn skip_past_length_field(&mut self) -> io::Result<bool> {
        let mut matched = 0;
        while matched < LENGTH_FIELD.len() {
            matched = match self.next_byte()? {
                None => return Ok(false),
                Some(byte) if byte == LENGTH_FIELD[matched] => matched + 1,
                Some(byte) => usize::from(byte == LENGTH_FIELD[0]),
            };
        }
        Ok(true)
    }

    fn next_byte(&mut self) -> io::Result<Option<u8>> {
        (&mut self.input).bytes().next().transpose()
    }
}

fn length_in(header: &str) -> Result<usize, Malformed> {
    let mut fields = header.lines().filter_map(|line| line.split_once(':'));
    let field = fields.find(|(name, _)| name.eq_ignore_ascii_case("Content-Length"));
    let (_, value) = field.ok_or_else(|| Malformed::new("the header has no Content-Length"))?;
    let length = value.trim().parse().ok();
    length.filter(|&it| it <= MAX_MESSAGE_BYTES).ok_or_else(|| {
        Malformed::new(format!(
            "Content-Length is `{}`, but must be a number of bytes, up to {} MiB",
            shorten(value.trim(), 40),
            MAX_MESSAGE_BYTES >> 20
        ))
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use rstest::rstest;

    const BODY: &str = r#"{"seq":7,"type":"request","command":"threads"}"#;

    fn framed(body: &str) -> String {
        format!("Content-Length: {}\r\n\r\n{body}", body.len())
    }

    /// The command of each request, and the cause of each error.
    fn read_all(stream: &[u8]) -> Vec<String> {
        let mut reader = MessageReader::new(stream);
        let messages = std::iter::from_fn(|| reader.read().unwrap());
        let text = |it: Message| it.map_or_else(|error| error.cause, |request| request.command);
        messages.map(text).collect()
    }

    #[rstest]
    #[case("content-length:46\n\n")]
    #[case("\r\nContent-Type: a/b; c=d\r\nContent-Length: 46\r\n\r\n")]
    fn headers_may_vary(#[case] header: &str) {
        let stream = format!("{header}{BODY}").repeat(2);
        assert_eq!(read_all(stream.as_bytes()), ["threads", "threads"]);
    }

    #[rstest]
    #[case(BODY.into(), "must start with a header")]
    #[case("hello\r\n".into(), "must start with a header")]
    #[case("Accept: all\r\n\r\n{}".into(), "no Content-Length")]
    #[case("Content-Length: -1\r\n\r\n".into(), "is `-1`")]
    #[case("Content-Length: 99999999999999999999\r\n\r\n{".into(), "up to 16 MiB")]
    #[case(framed(&"C".repeat(MAX_MESSAGE_BYTES + 1)), "up to 16 MiB")]
    #[case("x".repeat(5000), "at most 1024 bytes")]
    #[case(framed("{"), "not JSON")]
    #[case(framed(&"[".repeat(100_000)), "not JSON")]
    #[case(framed("[]"), "not a request")]
    #[case(framed(r#"{"seq":1,"type":"request"}"#), "missing field `command`")]
    fn a_bad_message_is_one_error_and_the_next_is_read(#[case] bad: String, #[case] cause: &str) {
        let messages = read_all((bad + &framed(BODY)).as_bytes());
        assert!(messages[0].contains(cause), "{messages:?}");
        assert_eq!(messages[1..], ["threads"]);
    }

    #[rstest]
    #[case("Content-Len", "the stream ends in a header")]
    #[case(
        "Content-Length: 9\r\n\r\n{}",
        "the stream ends after 2 of a message's 9 bytes"
    )]
    fn a_stream_may_end_early(#[case] stream: &str, #[case] cause: &str) {
        assert_eq!(read_all(stream.as_bytes()), [cause]);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(903), ..Default::default() })]

        /// The first request may be taken for the end of the noise's header.
        #[test]
        fn noise_costs_at_most_one_request(noise in prop::collection::vec(any::<u8>(), 0..200)) {
            let messages = read_all(&[noise, framed(BODY).repeat(2).into()].concat());
            prop_assert_eq!(messages.last().unwrap(), "threads");
        }
    }
}
