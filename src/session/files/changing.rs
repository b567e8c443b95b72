//! Jobs that add to the open study. Each is for that study alone, and leaves any edit made meanwhile as it is.

use std::sync::Arc;

use super::outcome::{DataChange, Outcome};
use crate::base::wording::counted;
use crate::base::wording::first_sentence;
use crate::download::Region;
use crate::engine::customers::EvalNs;
use crate::engine::network::Extent;
use crate::import::{apply, reproject};
use crate::session::NoticeButton;
use crate::session::NoticeKind;
use crate::session::jobs::{Subject, on_engine};
use crate::session::{Edit, Event, Session};
use crate::study::Evidence;
use crate::study::WarningKind;
use crate::study::{Revision, Study};
impl Session {
    pub(in crate::session) fn download_people(&mut self, extent: Extent) {
        let services = self.services.clone();
        self.jobs.load(
            "Downloading people",
            Subject::Document(self.document_id),
            move |progress| {
                Ok(Outcome::Fetched(
                    services.people(Region::of_box(extent).extent, progress)?,
                ))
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
            DataChange::SyntheticCustomers => "Generating customers",
        };
        self.jobs
            .load(title, Subject::Document(self.document_id), move |_| {
                let study = Box::new(match &change {
                    DataChange::Import(items) => on_engine(|| apply(Some(&before), items))?,
                    DataChange::Reproject(crs) => reproject(&before, crs)?,
                    DataChange::SyntheticCustomers => {
                        let mut study = before;
                        study.data.evidence =
                            Evidence::Customers(Arc::new(crate::demo::synthetic_customers(&study)));
                        study
                    }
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
        match change {
            DataChange::Import(_) => {
                let known = study
                    .data
                    .origin
                    .notes
                    .iter()
                    .filter(|note| changed.data.origin.notes.contains(note))
                    .count();
                self.edit(Edit::Replace("import", changed));
                self.tell_of_notes(known);
            }
            DataChange::Reproject(_) => {
                self.edit(Edit::Replace("setting the coordinate system", changed));
                self.events.push(Event::NewGround);
            }
            DataChange::SyntheticCustomers => {
                self.edit(Edit::Replace("generating customers", changed))
            }
        }
    }

    /// Says in one line what the notes from the `first` on have to report.
    pub(super) fn tell_of_notes(&mut self, first: usize) {
        let Some(notes) = self
            .study()
            .and_then(|study| study.data.origin.notes.get(first..))
        else {
            return;
        };
        let read: Vec<&str> = notes
            .iter()
            .filter_map(|note| note.message.split_once("Read "))
            .filter(|(file, _)| file.is_empty() || file.ends_with(": "))
            .map(|(_, what)| what)
            .collect();
        let mut text = match read[..] {
            [] => "The data is in.".to_owned(),
            [what] if what.len() < 60 => format!("Read {what}"),
            _ => format!("Read {}.", counted(read.len(), "file")),
        };
        if let Some(news) = notes.iter().find_map(|note| {
            note.message
                .find("Updated ")
                .map(|start| &note.message[start..])
        }) {
            text = news.to_owned();
        }
        let warnings = notes.iter().filter(|note| note.kind.is_serious()).count();
        if let Some(missing) = notes
            .iter()
            .find(|note| note.kind == WarningKind::Incomplete)
        {
            text = first_sentence(&missing.message).to_owned();
        } else if warnings > 0 {
            text += &format!(" {} to check.", counted(warnings, "warning"));
        }
        let kind = if warnings > 0 {
            NoticeKind::Refusal
        } else {
            NoticeKind::Done
        };
        self.notify_with(kind, text, NoticeButton::Details(first));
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
