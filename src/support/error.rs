//! The one error type of the crate.

use std::fmt;
use std::ops::Range;
use std::path::Path;

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, in a sentence that names the cause.
#[derive(Debug, Clone)]
pub struct Error(Box<ErrorDetails>);

#[derive(Debug, Clone)]
struct ErrorDetails {
    kind: ErrorKind,
    message: String,
    span: Option<Range<usize>>,
    remedy: Option<Remedy>,
}

/// The family that an [`Error`] belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A command or query does not follow the grammar.
    Syntax,
    /// A node, graph or other name is unknown or ambiguous.
    Name,
    /// The command cannot run in the present state, such as `why` before any query.
    Usage,
    /// A file's content is faulty or ambiguous.
    Input,
    /// A file could not be read or written.
    Io,
    /// A weight is unreadable, too large, or unfit for the semiring.
    Weight,
    /// A stated size limit was passed.
    Limit,
    /// The memory limit was passed.
    Memory,
    /// A search used up its time or its steps.
    Budget,
    /// The user pressed Ctrl-C.
    Interrupted,
    /// The claim of an `assert` is false or undecided.
    Assertion,
    /// An attached database failed.
    Remote,
    /// Whoever read the output has gone.
    ClosedOutput,
}

/// What the caller can change to get past an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Remedy {
    /// Allow a search more time.
    RaiseTimeout,
    /// Allow more memory.
    RaiseMemory,
    /// Let every edge weigh 1.
    IgnoreWeights,
    /// Ask for a limited number of results.
    GiveLimit,
    /// Ask only for the answers with one source, or with one target.
    FixAnEnd,
}

impl ErrorKind {
    /// The kind's name in output for programs.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Syntax => "syntax",
            Self::Name => "name",
            Self::Usage => "usage",
            Self::Input => "input",
            Self::Io | Self::ClosedOutput => "io",
            Self::Weight => "weight",
            Self::Limit => "limit",
            Self::Memory => "memory",
            Self::Budget => "budget",
            Self::Interrupted => "interrupted",
            Self::Assertion => "assertion",
            Self::Remote => "remote",
        }
    }

    /// An error of this kind.
    pub(crate) fn error(self, message: impl Into<String>) -> Error {
        Error(Box::new(ErrorDetails {
            kind: self,
            message: message.into(),
            span: None,
            remedy: None,
        }))
    }
}

impl Error {
    /// The family of this error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the command or query text that are at fault, where known.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.span.clone()
    }

    /// What would get past this error, where that is known.
    pub fn remedy(&self) -> Option<Remedy> {
        let implied = match self.0.kind {
            ErrorKind::Budget => Some(Remedy::RaiseTimeout),
            ErrorKind::Memory => Some(Remedy::RaiseMemory),
            _ => None,
        };
        self.0.remedy.or(implied)
    }

    /// Names the remedy, which the message then need not.
    pub(crate) fn with_remedy(mut self, remedy: Remedy) -> Self {
        self.0.remedy = Some(remedy);
        self
    }

    /// Points at `span`, unless the error already points somewhere.
    pub(crate) fn at(mut self, span: &Range<usize>) -> Self {
        if !span.is_empty() || self.0.kind == ErrorKind::Syntax {
            self.0.span.get_or_insert(span.clone());
        }
        self
    }

    /// Puts a place, such as a file and line, before the message.
    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        if self.0.kind != ErrorKind::Interrupted {
            self.0.message = format!("{place}: {}", self.0.message);
        }
        self
    }

    /// Says that a file could not be read or written; `action` is the verb.
    pub(crate) fn file(action: &str, path: &Path, cause: &std::io::Error) -> Self {
        ErrorKind::Io.error(format!("cannot {action} {}: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}

impl std::error::Error for Error {}

/// Readers pass our errors through foreign parsers inside an `io::Error`; this takes them out.
impl From<std::io::Error> for Error {
    fn from(cause: std::io::Error) -> Self {
        let inner = cause.get_ref();
        match inner.and_then(|inner| inner.downcast_ref::<Self>()) {
            Some(ours) => ours.clone(),
            None if cause.kind() == std::io::ErrorKind::BrokenPipe => {
                ErrorKind::ClosedOutput.error("the output was closed")
            }
            None => ErrorKind::Io.error(cause.to_string()),
        }
    }
}

impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}
