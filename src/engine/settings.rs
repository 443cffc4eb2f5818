//! What a user can choose about a computation.

use crate::error::{Error, Result, bail};
use crate::limits;

/// A way to compute the distance. All of them approach the same values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Method {
    /// `Policy` for all pairs, and `OnTheFly` for a few, unless they turn out to depend on most.
    #[default]
    Auto,
    /// Keeps a coupling for every pair; evaluates, improves and repeats.
    Policy,
    /// The same, exploring only the pairs that the answer needs.
    OnTheFly,
    /// Applies the defining operator from 0 and from 1.
    Iterate,
    /// Linear programming, for small models. It reaches about 1e-6.
    Lp,
}

impl Method {
    pub(crate) const ALL: [Self; 5] =
        [Self::Auto, Self::Policy, Self::OnTheFly, Self::Iterate, Self::Lp];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Policy => "policy",
            Self::OnTheFly => "on-the-fly",
            Self::Iterate => "iterate",
            Self::Lp => "lp",
        }
    }
}

impl std::str::FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let known = Self::ALL.into_iter().find(|method| method.name() == name);
        known.ok_or_else(|| Error::new("the methods are auto, policy, on-the-fly, iterate and lp"))
    }
}

/// Settings of a [`Solver`](crate::Solver). Start from the default, and change fields.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Settings {
    /// [`Method::Auto`] by default.
    pub method: Method,
    /// The error to aim for; 1e-9 by default. Each result reports the bound that it reached.
    pub tolerance: f64,
    /// Threads for all pairs, with the `parallel` feature. The default, 0, is one for each core.
    pub threads: usize,
    /// Stops [`Method::Iterate`] after this many steps, and reports the bounds so far.
    pub steps: Option<usize>,
    /// The most memory to plan for, in bytes.
    pub max_memory: u64,
}

impl Default for Settings {
    fn default() -> Self {
        let max_memory = limits::MEMORY;
        Self { method: Method::Auto, tolerance: 1e-9, threads: 0, steps: None, max_memory }
    }
}

impl Settings {
    /// The same, with the method left to the solver.
    pub(crate) fn automatic(&self) -> Self {
        Self { method: Method::Auto, steps: None, ..self.clone() }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if !(self.tolerance > 0.0 && self.tolerance < 1.0) {
            bail!("the tolerance must be above 0 and below 1, and is {}", self.tolerance);
        }
        Ok(())
    }
}
