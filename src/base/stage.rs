//! Work that is kept until its inputs change. This is the one place that decides what is worked out again.
//!
//! A step of the work is a type that holds all that the step depends on, and can see nothing else.
//! So equal inputs mean an equal result, and no list of what outdates what has to be kept by hand.

use std::ops::Deref;
use std::sync::Arc;
use std::time::Instant;

use super::progress::Progress;

/// All that one step depends on.
pub trait StageInputs: PartialEq + Sized {
    /// What the step works out.
    type Output;
    /// Why it may fail; [`Infallible`](std::convert::Infallible) if it cannot.
    type Error;
    /// How many results are kept. The one that was used longest ago goes first.
    const KEPT: usize = 1;

    /// Does the work. `replaced` is the result that makes room, which a step may correct rather than start anew.
    fn work_out(
        &self,
        replaced: Replaced<Self>,
        progress: &Progress,
    ) -> Result<Self::Output, Self::Error>;
}

/// A result that is no longer kept, with the inputs that it was for.
pub type Replaced<I> = Option<(I, Arc<<I as StageInputs>::Output>)>;

/// The kept results of one step.
pub struct Stage<I: StageInputs> {
    /// The latest last.
    kept: Vec<(I, Arc<I::Output>)>,
}

impl<I: StageInputs> Default for Stage<I> {
    fn default() -> Self {
        Self { kept: Vec::new() }
    }
}

/// The copy shares the results that are kept so far.
impl<I: StageInputs + Clone> Clone for Stage<I> {
    fn clone(&self) -> Self {
        Self {
            kept: self.kept.clone(),
        }
    }
}

impl<I: StageInputs> Stage<I> {
    /// Whether [`Self::try_get`] would have no work to do.
    pub fn has(&self, inputs: &I) -> bool {
        self.kept.iter().any(|(known, _)| known == inputs)
    }

    /// Drops the result for `inputs`, if it is kept.
    pub fn forget(&mut self, inputs: &I) {
        self.kept.retain(|(known, _)| known != inputs);
    }

    /// The result that was used last, whatever it was for.
    pub fn latest(&self) -> Option<&Arc<I::Output>> {
        self.kept.last().map(|(_, output)| output)
    }

    /// The result for `inputs`, worked out unless it is kept.
    pub fn try_get(&mut self, inputs: I, progress: &Progress) -> Result<Same<I::Output>, I::Error> {
        let output = match self.kept.iter().position(|(known, _)| *known == inputs) {
            Some(index) => self.kept.remove(index).1,
            None => {
                // The oldest result leaves before the work starts, so that the step can reuse it.
                // It is gone even if the step fails.
                let replaced = (self.kept.len() == I::KEPT).then(|| self.kept.remove(0));
                let started = Instant::now();
                let output = inputs.work_out(replaced, progress)?;
                log::debug!(
                    "{} took {:?}",
                    std::any::type_name::<I>(),
                    started.elapsed()
                );
                Arc::new(output)
            }
        };
        self.kept.push((inputs, output.clone()));
        Ok(Same(output))
    }
}

impl<I: StageInputs<Error = std::convert::Infallible>> Stage<I> {
    /// [`Self::try_get`], for a step that is too quick to cancel and cannot fail.
    pub fn get(&mut self, inputs: I) -> Same<I::Output> {
        let Ok(output) = self.try_get(inputs, &Progress::default());
        output
    }
}

/// A shared value that is equal only to itself, so that comparing large inputs takes no time.
#[derive(Debug)]
pub struct Same<T>(pub Arc<T>);

impl<T> Same<T> {
    pub fn of(shared: &Arc<T>) -> Self {
        Self(shared.clone())
    }
}

impl<T> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Deref for Same<T> {
    type Target = Arc<T>;

    fn deref(&self) -> &Arc<T> {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(PartialEq)]
    struct Double(u8);

    impl StageInputs for Double {
        type Output = u8;
        type Error = std::convert::Infallible;
        const KEPT: usize = 2;

        fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<u8, Self::Error> {
            Ok(2 * self.0)
        }
    }

    #[test]
    fn the_results_used_last_are_kept() {
        let mut stage = Stage::default();
        let [one, two, one_again, _, one_still, two_anew] =
            [1, 2, 1, 3, 1, 2].map(|input| stage.get(Double(input)));
        assert!(one == one_again && one == one_still);
        assert!(two != two_anew && **two_anew == 4);
    }
}
