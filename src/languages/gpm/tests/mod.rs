//! Tests that drive a whole [`Gpm`](super::Gpm).

mod library;
