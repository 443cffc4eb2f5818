//! Questions asked of the engine: why, how far from the original, what matters, what can be merged.

mod breakdown;
mod causes;
mod compare;
mod coupled;
mod dendrogram;
mod doubt;
mod endings;
mod explain;
#[cfg(feature = "web")]
mod influence;
mod observe;
mod reduce;
mod sensitivity;
mod sweep;
mod transient;

pub(crate) use breakdown::Breakdown;
pub(crate) use breakdown::Split;
#[cfg(feature = "web")]
pub(crate) use breakdown::{CauseGroup, Member};
pub use causes::{Cause, CauseKind};
pub use compare::Comparison;
#[cfg(feature = "web")]
pub(crate) use compare::disagreements;
pub(crate) use compare::side_by_side;
pub(crate) use dendrogram::Dendrogram;
pub(crate) use endings::Ending;
pub use explain::{Explanation, Flow};
#[cfg(feature = "web")]
pub use influence::Influence;
pub use observe::{Ceiling, CeilingKind, Curve, CurveKind, Gap, Observation};
pub(crate) use observe::{Patience, Runs};
pub use reduce::Reduction;
pub(crate) use reduce::{Reducer, Target};
pub use sensitivity::Sensitivity;
#[cfg(feature = "cli")]
pub(crate) use sweep::sweep_values;

use crate::engine::{Interval, Method, PairDistances, Solver};
use crate::error::{ErrorKind, Result};
use crate::model::Ctmc;
use crate::pace::Pace;

impl Solver {
    /// Chosen pairs. Unless a method is set, they come from all pairs up to `most_states`.
    async fn chosen_pairs(
        &mut self,
        chain: &Ctmc,
        pairs: &[(usize, usize)],
        most_states: usize,
        pace: &Pace,
    ) -> Result<Vec<Interval>> {
        if self.settings.method == Method::Auto && chain.state_count() <= most_states {
            match self.all_pairs_paced(chain, pace).await {
                Ok(all) => return Ok(self.counted(all.of_pairs(pairs))),
                Err(error) if error.kind() == ErrorKind::Limit => {}
                Err(error) => return Err(error),
            }
        }
        let found = self.pairs_paced(chain, pairs, &[], pace).await?;
        Ok(self.counted(found))
    }

    fn counted(&mut self, found: PairDistances) -> Vec<Interval> {
        self.effort += found.statistics.transport_problems;
        found.pairs
    }
}
