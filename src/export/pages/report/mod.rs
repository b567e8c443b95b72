//! What is handed on as paper: the report, and a page for each site.

mod appendix;
mod cover;
mod material;
mod move_maps;
mod page;
mod site_sheet;
mod table_pages;

use rayon::prelude::*;

use crate::answer::Answer;
use crate::compare::{Compared, Subject};
use crate::export::{Options, ReportSection, SheetSubject};
use material::{Advice, Material};
use page::Page;

/// The sites that get a page in a report. Of candidates, fewer do, since only one will be taken.
const MOST_SHEETS: usize = 10;
const MOST_CANDIDATE_SHEETS: usize = 3;

/// Each page as SVG, of each scenario that the answer has.
pub fn pages(answer: &Answer, options: &Options) -> Vec<String> {
    let all = [answer]
        .into_iter()
        .chain(answer.others.iter().map(|other| &**other));
    let materials: Vec<Material> = all.map(|own| Material::new(own, options)).collect();
    let mut pages = Vec::new();
    for material in &materials {
        let mut title = options.title(material.answer);
        if materials.len() > 1 {
            title += &format!(": {}", material.answer.study.scenarios.name);
        }
        let body = material.body();
        let cover = material.cover(&title, pages.len() + body.len());
        pages.extend(
            cover
                .into_iter()
                .chain(body)
                .chain(material.appendix())
                .map(|page| (material, page)),
        );
    }
    drawn(pages)
}

/// The first page alone, and how many the report of this scenario has.
pub fn first_page(answer: &Answer, options: &Options) -> Option<(String, usize)> {
    let material = Material::new(answer, options);
    let body = material.body().len();
    let cover = material.cover(&options.title(answer), body);
    let count = cover.len() + body + material.appendix().len();
    let cover = cover.into_iter().next()?;
    Some((cover.draw(answer, &material.painter, [1, count]), count))
}

/// A page for the one `subject`, or else for each site and candidate.
pub fn site_sheets(
    answer: &Answer,
    options: &Options,
    subject: Option<SheetSubject>,
) -> Vec<String> {
    let material = Material::new(answer, options);
    let taken = answer.planned_lots();
    let rows = material
        .sites
        .rows(|row| match (subject, row.candidate(answer)) {
            (Some(SheetSubject::Site(site)), _) => row.site_ref(answer) == Some(site),
            (Some(SheetSubject::Store(key)), _) => row.store() == Some(key),
            // One that the plan has taken has its page as a site.
            (None, Some(lot)) => taken.iter().all(|own| own.id != lot.id),
            (None, None) => row.store().is_none_or(|key| answer.is_closed(key)),
        });
    drawn(
        material
            .sheets(&rows)
            .into_iter()
            .map(|page| (&material, page))
            .collect(),
    )
}

fn drawn(pages: Vec<(&Material, Page)>) -> Vec<String> {
    let count = pages.len();
    pages
        .into_par_iter()
        .enumerate()
        .map(|(index, (material, page))| {
            page.draw(material.answer, &material.painter, [index + 1, count])
        })
        .collect()
}

impl Material<'_> {
    fn sheets(&self, rows: &[usize]) -> Vec<Page> {
        rows.par_iter()
            .flat_map_iter(|&row| self.site_sheet(row))
            .collect()
    }

    /// The sections between the cover and the appendix.
    fn body(&self) -> Vec<Page> {
        let has = |section| {
            !self.options.report.left_out.contains(&section) && section.applies_to(self.answer)
        };
        let mut pages = Vec::new();
        let advised = self.advised_rows();
        if has(ReportSection::Sites) {
            let most = if self.advice() == Advice::Candidate {
                MOST_CANDIDATE_SHEETS
            } else {
                MOST_SHEETS
            };
            pages.extend(self.sheets(&advised[..advised.len().min(most)]));
            if self.advice() != Advice::Candidate && advised.len() > cover::MOST_ROWS {
                pages.extend(self.table_pages("All the sites", advised));
            }
        }
        if has(ReportSection::Candidates) {
            pages.extend(
                self.table_pages(
                    "All the candidates",
                    self.sites
                        .rows(|row| matches!(row.subject, Subject::Candidate(_))),
                ),
            );
        }
        if has(ReportSection::Stores) {
            let mut stores = self.sites.rows(|row| row.patronage.is_some());
            let loss = |row: &Compared| {
                row.patronage
                    .as_ref()
                    .and_then(|patronage| patronage.loss)
                    .unwrap_or(f64::INFINITY)
            };
            stores.sort_by(|&a, &b| {
                loss(&self.sites.comparison.rows[a])
                    .total_cmp(&loss(&self.sites.comparison.rows[b]))
            });
            pages.extend(
                self.table_pages("Your stores, by what closing each alone would lose", stores),
            );
        }
        pages
    }
}
