//! What can go wrong.

/// Why there is no result. Each message is complete and meant for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No model has this name.
    #[error("{0}")]
    UnknownModel(String),
    /// The model needs a value of α, and none that is a number was given.
    #[error("{0}")]
    MissingAlpha(String),
    /// The model does not have this value of α.
    #[error("{0}")]
    WrongAlpha(String),
    /// A file or a model has a mistake.
    #[error("{0}")]
    Input(String),
    /// The work would go past a documented limit.
    #[error("{0}")]
    Limit(String),
    /// Vector-like partners cannot cancel the model's anomalies.
    #[error("{0}")]
    Anomalous(String),
    /// The requested output cannot express this model.
    #[error("{0}")]
    Unsupported(String),
    /// A proof failed. This is a fault in the program, not in the model.
    #[error("internal error, please report it with the model: {0}")]
    Internal(String),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;
