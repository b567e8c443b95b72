//! The words of the paper's score.

use super::phrases::{GoalWords, Labels};

pub struct ScoreWords;

impl GoalWords for ScoreWords {
    fn labels(&self) -> Labels {
        Labels {
            when: "When you know what to be near or avoid.",
            method: "A point's score is the sum, over the tagged places, of influence times road \
                     distance, and the best site is the exact lowest point on any allowed road. A \
                     typical site is the average of points spread along the roads among the \
                     places. The score is no forecast of sales.",
            heat: "Location score",
            value: "Score",
            gain: "Gain",
            curve: "Score",
            why_key: "Against a typical site. The longer the bar, the more it counts.",
        }
    }

    fn value(&self, shown: &str) -> String {
        format!("Score {shown}")
    }
}
