//! Why there is no index.

use crate::network::NetworkError;
use crate::progress::Cancelled;

/// The roads make no network, or the work was stopped.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum IndexError {
    #[error(transparent)]
    Network(#[from] NetworkError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
