//! Jobs that add to the open study. Each is for that study alone, and leaves any edit made meanwhile as it is.

use super::outcome::{DataChange, Outcome};
use crate::download::State;
use crate::engine::customers::EvalNs;
use crate::engine::network::Extent;
use crate::import::{apply, reproject};
use crate::session::jobs::{Subject, on_engine};
use crate::session::{Edit, Event, Session};
use crate::study::{Revision, Study};
impl Session {
    pub(in crate::session) fn download_people(&mut self, extent: Extent) {
        let census = self.census.clone();
        self.jobs.load(
            "Downloading the census",
            Subject::Document(self.document_id),
            move |progress| {
                let states = State::in_view(extent);
                if states.is_empty() {
                    return Err("The census covers the US, and this view shows none of it.".into());
                }
                let homes = states
                    .into_iter()
                    .map(|state| census.homes(state, None, progress));
                Ok(Outcome::Fetched(homes.collect::<Result<_, _>>()?))
            },
        );
    }

    /// Tries the change on a copy of the study as it now is.
    pub(in crate::session) fn change_data(&mut self, change: DataChange) {
        let Some((before, base)) = self.study().cloned().zip(self.revision()) else {
            return;
        };
        let title = match change {
            DataChange::Import(_) => "Importing",
            DataChange::Reproject(_) => "Reprojecting",
        };
        self.jobs
            .load(title, Subject::Document(self.document_id), move |_| {
                let study = Box::new(match &change {
                    DataChange::Import(items) => on_engine(|| apply(Some(&before), items))?,
                    DataChange::Reproject(crs) => reproject(&before, crs)?,
                });
                Ok(Outcome::Changed {
                    change,
                    base,
                    study,
                })
            });
    }

    pub(super) fn finish_change(
        &mut self,
        change: DataChange,
        base: Revision,
        mut changed: Box<Study>,
    ) {
        let Some(study) = self.study() else { return };
        // The copy lacks what was done since it was taken, so the change is made again.
        if self.revision() != Some(base) {
            return self.change_data(change);
        }
        changed.selection = study.selection;
        let (label, event) = match change {
            DataChange::Import(_) => (
                "import",
                Event::Notes(
                    study
                        .data
                        .origin
                        .notes
                        .iter()
                        .filter(|note| changed.data.origin.notes.contains(note))
                        .count(),
                ),
            ),
            DataChange::Reproject(_) => ("setting the coordinate system", Event::NewGround),
        };
        self.edit(Edit::Replace(label, changed));
        self.events.push(event);
    }

    pub(in crate::session) fn suggest_clustering(&mut self) {
        if let Some(analysis) = self
            .scene
            .as_ref()
            .and_then(|scene| scene.answer.places.analysis.clone())
        {
            self.jobs.load(
                "Suggesting k and n",
                Subject::Document(self.document_id),
                move |progress| {
                    let curves = on_engine(|| EvalNs::measure(&analysis, progress))?;
                    Ok(Outcome::Suggested(Box::new(
                        curves.ok_or("No place has two customers to compare.")?,
                    )))
                },
            );
        }
    }
}
