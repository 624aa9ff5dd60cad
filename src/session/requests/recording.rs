//! The request for a record of the whole run.
