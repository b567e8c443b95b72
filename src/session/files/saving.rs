//! Saving and exporting, and what the answers to the prompts set going.

use std::path::{Path, PathBuf};

use super::destination::StudySource;
use super::outcome::Outcome;
use super::prompt::{PathsFor, Writing};
use crate::base::disk::Fingerprint;
use crate::demo::san_diego::AsOf;
use crate::export;
use crate::session::jobs::{Subject, on_engine};
use crate::session::scene::Scene;
use crate::session::{Destination, Event, Export, PathRequest, Prompt, Reply, Session};
use crate::study::Warning;
use crate::study::{Revision, file};
use crate::tour;

/// What a save does where the file is not as this window left it.
#[derive(Clone, Copy)]
enum IfChanged {
    Ask,
    KeepBoth,
    Replace,
}

impl Session {
    pub(in crate::session) fn reply(&mut self, reply: Reply) {
        let Some(prompt) = self.prompt.take() else {
            return;
        };
        match (prompt, reply) {
            (Prompt::Paths(request), Reply::Paths(mut paths)) => match request.purpose {
                PathsFor::Reading(purpose) => self.open_files(paths, purpose),
                PathsFor::Writing(output) => {
                    if let Some(path) = paths.drain(..).next() {
                        self.write_as_named(path, output);
                    }
                }
            },
            (Prompt::Unsaved(destination), Reply::Yes) => self.save(Some(destination)),
            (Prompt::Unsaved(destination), Reply::No) => self.go(destination),
            (Prompt::Replace(path, output), Reply::Yes) => self.write(path, output),
            (Prompt::ChangedOnDisk(path, then), Reply::Yes) => {
                self.write_study(path, IfChanged::KeepBoth, then)
            }
            (Prompt::ChangedOnDisk(path, then), Reply::No) => {
                self.write_study(path, IfChanged::Replace, then)
            }
            (Prompt::Recover(backup), Reply::Yes) => self.recover(backup),
            (Prompt::Recover(backup), Reply::No) => backup.remove(),
            (Prompt::RealCounty, Reply::Yes) => {
                self.go(Destination::Open(StudySource::SanDiego(AsOf::Today)))
            }
            (Prompt::RealCounty, Reply::No) => self.go(Destination::Open(StudySource::StandIn)),
            (Prompt::Unsaved(_), _) => self.arrived = None,
            (Prompt::Paths(_), _) => self.next_title = None,
            _ => {}
        }
    }

    /// Saves to the study's own file, or asks for one. It goes on to `then` only if that succeeds.
    pub(in crate::session) fn save(&mut self, then: Option<Destination>) {
        match self
            .document
            .as_ref()
            .and_then(|document| document.path.clone())
        {
            Some(path) => self.write(path, Writing::Study(then)),
            None => self.save_as(then),
        }
    }

    pub(in crate::session) fn save_as(&mut self, then: Option<Destination>) {
        self.ask_where(Writing::Study(then));
    }

    pub(in crate::session) fn export(&mut self, export: Export) {
        self.ask_where(Writing::Export(export));
    }

    fn ask_where(&mut self, output: Writing) {
        if let Some(document) = &self.document {
            self.prompt = Some(Prompt::Paths(PathRequest::to_write(
                output,
                &document.name(),
            )));
        }
    }

    /// A name with no extension gets one.
    fn write_as_named(&mut self, path: PathBuf, output: Writing) {
        let extensions = output.extensions();
        if extensions.iter().any(|known| {
            path.extension()
                .is_some_and(|own| own.eq_ignore_ascii_case(known))
        }) {
            return self.write(path, output);
        }
        // The file dialog has asked about replacing the name as typed, and not this one.
        let path = path.with_added_extension(extensions[0]);
        if path.exists() {
            self.prompt = Some(Prompt::Replace(path, output));
        } else {
            self.write(path, output);
        }
    }

    fn write(&mut self, path: PathBuf, output: Writing) {
        let Some(document) = &self.document else {
            return;
        };
        match output {
            // The file dialog has asked about replacing any file but the study's own.
            Writing::Study(then) if document.path.as_ref() == Some(&path) => {
                self.write_study(path, IfChanged::Ask, then)
            }
            Writing::Study(then) => self.write_study(path, IfChanged::Replace, then),
            Writing::Export(export) => {
                let study = document.history.study().clone();
                self.with_newest_answer("Exporting", move |scene| {
                    let answer = &scene.answer;
                    let caveat = match export {
                        Export::Tour(last, options) => {
                            tour::export_tour(&study, last, answer.units, &path, &options)
                        }
                        Export::File(_, options) => {
                            export::export(answer, &path, &scene.told(options))
                        }
                        Export::SiteSheet(subject) => {
                            export::export_site_sheets(answer, &path, Some(subject))
                        }
                        Export::Report(options) => {
                            export::export_report(answer, &path, &scene.told(options))
                        }
                    }?;
                    Ok(exported(&path, caveat))
                });
            }
        }
    }

    fn write_study(&mut self, path: PathBuf, if_changed: IfChanged, then: Option<Destination>) {
        let Some(document) = &self.document else {
            return;
        };
        let study = document.seen_from(self.viewport);
        let revision = document.history.revision();
        let known = document.on_disk;
        self.jobs
            .write("Saving", Subject::Document(self.document_id), move || {
                let (path, on_disk) = match if_changed {
                    IfChanged::Ask if file::has_changed(&path, known) => {
                        return Ok(Outcome::ChangedOnDisk(path, then));
                    }
                    IfChanged::KeepBoth => file::save_beside(&study, &path)?,
                    IfChanged::Ask | IfChanged::Replace => {
                        (path.clone(), file::save(&study, &path)?)
                    }
                };
                Ok(Outcome::Saved {
                    path,
                    on_disk,
                    revision,
                    then,
                })
            });
    }

    /// The scene on screen may be for an earlier study, so the job has no way to it.
    fn with_newest_answer(
        &mut self,
        title: &'static str,
        work: impl FnOnce(&Scene) -> Result<Outcome, crate::session::jobs::Failure> + Send + 'static,
    ) {
        let newest = self.worker.newest_scene();
        self.jobs.write(title, Subject::None, move || {
            let scene = newest
                .recv()
                .map_err(|_| "Nothing was exported, since the study as it stands has no answer.")?;
            on_engine(|| work(&scene))
        });
    }

    pub(in crate::session) fn finish_saving(
        &mut self,
        path: PathBuf,
        on_disk: Fingerprint,
        revision: Revision,
        then: Option<Destination>,
    ) {
        self.tell(format!("Saved {}.", path.display()));
        self.events.push(Event::Used(path.clone()));
        if let Some(document) = &mut self.document {
            document.path = Some(path);
            document.on_disk = Some(on_disk);
            // The revision that was written, which may no longer be the current one.
            document.safe_revision = Some(revision);
        }
        // An edit made while the file was being written is not in it.
        if let Some(destination) = then {
            self.leave(destination);
        }
    }

    /// Saves a picture under the next free name, with no questions.
    pub(in crate::session) fn save_picture(
        &mut self,
        format: export::Format,
        options: export::Options,
    ) {
        let folder = self.folders.pictures.clone();
        _ = std::fs::create_dir_all(&folder);
        self.with_newest_answer("Exporting", move |scene| {
            let (path, caveat) =
                export::export_numbered(&scene.answer, &folder, format, &scene.told(options))?;
            Ok(exported(&path, caveat))
        });
    }

    pub(in crate::session) fn copy_picture(&mut self, options: export::Options) {
        self.with_newest_answer("Copying the picture", move |scene| {
            let options = scene.told(options);
            Ok(Outcome::Drawn(export::picture(
                &scene.answer,
                &options,
                options.size,
            )?))
        });
    }
}

fn exported(path: &Path, caveat: Option<Warning>) -> Outcome {
    let caveat = caveat.map(|caveat| caveat.message).unwrap_or_default();
    Outcome::Wrote(
        format!("Exported {}. {caveat}", path.display())
            .trim_end()
            .to_owned(),
    )
}
