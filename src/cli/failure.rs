//! How a command fails.

/// Bad input, in one message.
pub type Failure = Box<dyn std::error::Error>;
