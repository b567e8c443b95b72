//! The report's title, author, comment and sections, beside its first page as it will be.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, TryRecvError};

use super::modal::{DialogChoice, modal};
use crate::answer::Answer;
use crate::app::{Commands, View, widgets};
use crate::export::Options;
use crate::export::{self, Picture, ReportChoices, ReportSection};
use crate::session::Scene;
use crate::session::{Command, Edit, Export};
use crate::study::Selection;

/// The title as typed so far, and the one that was offered.
pub struct ReportForm {
    title: String,
    offered: String,
    /// If there are several scenarios, whether the report holds them all.
    all_scenarios: Option<bool>,
    /// Those of the last report, once they have been fetched.
    choices: ReportChoices,
    is_new: bool,
    preview: Preview,
}

/// The first page and the number of pages, or why there are none.
type FirstPage = Result<(egui::TextureHandle, usize), String>;

/// It is drawn on a thread of its own, so that typing does not wait for it.
#[derive(Default)]
struct Preview {
    asked: Option<Options>,
    coming: Option<Receiver<FirstPage>>,
    shown: Option<FirstPage>,
}

impl Preview {
    const SIZE: egui::Vec2 = egui::vec2(290.0, 390.0);

    fn follow(&mut self, ctx: &egui::Context, scene: &Arc<Scene>, options: Options) {
        match self.coming.as_ref().map(Receiver::try_recv) {
            Some(Err(TryRecvError::Empty)) => return,
            Some(Ok(page)) => self.shown = Some(page),
            Some(Err(TryRecvError::Disconnected)) | None => {}
        }
        self.coming = None;
        if self.asked.as_ref() == Some(&options) {
            return;
        }
        self.asked = Some(options.clone());
        let (sender, coming) = mpsc::channel();
        let (ctx, scene) = (ctx.clone(), scene.clone());
        std::thread::spawn(move || {
            let drawn = export::report_preview(&scene.answer, &scene.told(options)).map(
                |(Picture { size, rgba, .. }, count)| {
                    let image = egui::ColorImage::from_rgba_premultiplied(
                        size.map(|side| side as usize),
                        &rgba,
                    );
                    let smooth = egui::TextureOptions::LINEAR
                        .with_mipmap_mode(Some(egui::TextureFilter::Linear));
                    (ctx.load_texture("first page", image, smooth), count)
                },
            );
            _ = sender.send(drawn);
            ctx.request_repaint();
        });
        self.coming = Some(coming);
    }

    fn show(&self, ui: &mut egui::Ui) {
        ui.set_min_size(Self::SIZE);
        match &self.shown {
            Some(Ok((page, count))) => {
                let shown = ui.add(
                    egui::Image::new(page).fit_to_exact_size(Self::SIZE - egui::vec2(0.0, 20.0)),
                );
                ui.painter().rect_stroke(
                    shown.rect,
                    0.0,
                    ui.visuals().window_stroke,
                    egui::StrokeKind::Outside,
                );
                widgets::hint(ui, format!("The first of {count} pages"))
            }
            Some(Err(why)) => widgets::hint(ui, why),
            None => widgets::hint(ui, "Drawing the first page…"),
        };
    }
}

impl ReportForm {
    pub fn new(view: &View) -> Option<Self> {
        let offered = view.scene()?.title();
        Some(Self {
            title: offered.clone(),
            offered,
            all_scenarios: (view.study()?.scenarios.count() > 1).then_some(true),
            choices: ReportChoices::default(),
            is_new: true,
            preview: Preview::default(),
        })
    }

    fn options(&self, view: &View) -> Options {
        Options {
            title: Some(self.title.trim().to_owned()),
            report: self.choices.clone(),
            ..view.export_options()
        }
    }

    fn form(&mut self, ui: &mut egui::Ui, answer: &Answer) {
        const WIDTH: f32 = 320.0;
        ui.set_width(WIDTH);
        widgets::caption(ui, "Title");
        widgets::text_box(ui, &mut self.title, "Title", WIDTH);
        widgets::text_box(ui, &mut self.choices.author, "Author", WIDTH);
        let comment = egui::TextEdit::multiline(&mut self.choices.comment)
            .hint_text("Your comment, for the first page");
        widgets::named(
            ui.add(comment.desired_rows(4).desired_width(WIDTH).char_limit(800)),
            "Comment",
        );
        widgets::caption(ui, "After the first page");
        let left_out = &mut self.choices.left_out;
        for section in ReportSection::ALL
            .into_iter()
            .filter(|section| section.applies_to(answer))
        {
            let mut is_in = !left_out.contains(&section);
            if ui.checkbox(&mut is_in, section.label()).changed() {
                left_out.retain(|&own| own != section);
                left_out.extend((!is_in).then_some(section));
            }
        }
        if let Some(is_on) = &mut self.all_scenarios {
            ui.checkbox(is_on, "With every scenario, compared");
        }
        widgets::hint(
            ui,
            "The evidence and the assumptions always follow, in an appendix.",
        );
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &egui::Context, view: &View, out: &mut Commands) -> bool {
        let Some(scene) = view.session.scene() else {
            return false;
        };
        let last = egui::Id::unique("the last report's choices");
        if std::mem::take(&mut self.is_new) {
            self.choices = ctx.data(|data| data.get_temp(last)).unwrap_or_default();
        }
        self.preview.follow(ctx, scene, self.options(view));
        let outcome = modal(
            ctx,
            "PDF report",
            640.0,
            &["Export the report", "Cancel"],
            |ui| {
                ui.horizontal_top(|ui| {
                    ui.vertical(|ui| self.form(ui, &scene.answer));
                    ui.vertical(|ui| self.preview.show(ui));
                });
                !self.title.trim().is_empty()
            },
        );
        if let DialogChoice::Chose(_) = outcome {
            ctx.data_mut(|data| _ = data.insert_temp(last, self.choices.clone()));
            let title = self.title.trim().to_owned();
            // Only a title that was typed is stored, so the offered one goes on following the
            // study.
            if title != self.offered {
                out.send(Edit::Title(title));
            }
            if let Some((study, all)) = view.study().zip(self.all_scenarios) {
                out.send(Command::Select(Selection {
                    compared: if all {
                        study.selection.compared.or(Some(0))
                    } else {
                        None
                    },
                    ..study.selection
                }));
            }
            out.send(Command::Export(Export::Report(self.options(view))));
        }
        outcome == DialogChoice::Open
    }
}
