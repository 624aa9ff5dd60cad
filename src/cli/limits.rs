//! The flags that bound an expansion.

use crate::engine::Limits;

#[derive(clap::Args)]
pub struct LimitArguments {
    /// Room for frames, items and definitions together, such as 64K, 16M or 1G
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = stack_size)]
    stack: usize,

    /// Stop with a fault after N steps; a step is an entry to a call or a return from one
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
}

impl LimitArguments {
    pub fn limits(&self) -> Limits {
        Limits {
            stack: self.stack,
            steps: self.max_steps.unwrap_or(u64::MAX),
        }
    }
}

/// The limits of a command that runs the 903.
pub fn of_machine(max_steps: Option<u64>) -> Limits {
    Limits {
        steps: max_steps.unwrap_or(u64::MAX),
        ..Limits::default()
    }
}

pub fn stack_size(text: &str) -> Result<usize, String> {
    let (digits, unit) = text.split_at(
        text.find(|c: char| !c.is_ascii_digit())
            .unwrap_or(text.len()),
    );
    let scale = match unit.trim().to_lowercase().as_str() {
        "" | "b" => Some(1),
        "k" | "kb" | "kib" => Some(1 << 10),
        "m" | "mb" | "mib" => Some(1 << 20),
        "g" | "gb" | "gib" => Some(1 << 30),
        _ => None,
    };
    let (number, scale) = digits
        .parse::<usize>()
        .ok()
        .zip(scale)
        .ok_or("a size is a number with K, M or G after it")?;
    let size = number
        .checked_mul(scale)
        .filter(|size| (1..=Limits::MAX_STACK).contains(size));
    size.ok_or_else(|| "the stack may be from 1 byte to 1G".into())
}
