//! The whole of a run as one web page.
