//! Why there is no index.

use crate::base::progress::Cancelled;
use crate::engine::network::NetworkError;

/// The roads make no network, or the work was stopped.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum IndexError {
    #[error(transparent)]
    Network(#[from] NetworkError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}
