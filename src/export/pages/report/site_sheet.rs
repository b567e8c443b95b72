//! One page on one site, candidate or own store.

use std::sync::Arc;

use super::super::flow::Flow;
use super::material::Material;
use super::page::{Inset, PALETTE, Page, today};
use crate::answer::Merit;
use crate::answer::RatedCandidate;
use crate::base::quantity::People;
use crate::base::wording::{humanised, shortened};
use crate::compare::{Compared, Ring, Subject};
use crate::draw::{Camera, Look, Margins, Rect, SheetMap, SheetMapKind, rings};
use crate::engine::market::Side;
use crate::engine::network::Spot;
use crate::study::{Candidate, Status};
use crate::tables::header;
use crate::tables::{Cell, ColumnKind, Detail, Table};
use crate::words;

/// The maps' share of the width, and the wide map's share of their height.
const MAPS: f32 = 0.55;
const WIDE_MAP: f32 = 0.56;
/// Figures that take more of the height than this would leave the corner too low a strip.
const LONG_FIGURES: f32 = 0.72;
const GAP: f32 = 18.0;
/// What a small table's header and last space take, and each of its rows.
const TABLE: [f32; 2] = [37.0, 21.0];

impl Material<'_> {
    pub fn site_sheet(&self, row: usize) -> Vec<Page> {
        let compared = &self.sites.comparison.rows[row];
        let mut flow = self.paper.flow();
        let mark = &self.sites.table.rows[row][0].text;
        flow.title(
            &if mark.is_empty() {
                self.name(row).to_owned()
            } else {
                format!("{mark} · {}", self.name(row))
            },
            21.0,
        );
        flow.paragraph(&self.standing(row));
        if let Some(why) = self.cell(row, header::RULED_OUT) {
            flow.warning(&format!("Ruled out: {}.", why.text));
        }
        flow.headline(&self.headline(row));

        let mut spare = self.paper.flow();
        let whole = spare.room();
        self.own_facts(&mut spare, compared);
        let block = flow.take(flow.room() - (whole - spare.room()) - 2.0);
        let [width, height] = block.size();
        let maps_end = block.min[0] + MAPS * width;
        let column = Rect {
            min: [maps_end + GAP, block.min[1]],
            max: block.max,
        };
        let mut beside = Flow::new(PALETTE, column);
        self.figures_beside(&mut beside, row);
        // Where the figures end early, the corner takes the page's whole width below them.
        let figures = height - beside.room();
        let (wide_height, corner_end) = if figures <= LONG_FIGURES * height {
            (figures.max(WIDE_MAP * height), block.max[0])
        } else {
            (WIDE_MAP * height, maps_end)
        };
        let wide = Rect::at(block.min, [MAPS * width, wide_height]);
        let corner = Rect {
            min: [wide.min[0], wide.max[1] + 8.0],
            max: [corner_end, block.max[1]],
        };
        flow.add(beside.pages.swap_remove(0));
        self.own_facts(&mut flow, compared);
        let wide = self.trade_area_map(compared, wide);
        let corner = self.corner_map(compared, corner, &wide.camera);
        self.paper.pages(flow, vec![(0, wide), (0, corner)])
    }

    /// The candidate that a row is, or that a plan has chosen for it.
    fn rated(&self, row: &Compared) -> Option<&RatedCandidate> {
        match row.subject {
            Subject::Site(_) => self.answer.planned_lot_at(row.spot),
            _ => row.candidate(self.answer),
        }
    }

    fn lot(&self, row: &Compared) -> Option<&Candidate> {
        self.answer.study.data.candidates.get(self.rated(row)?.id?)
    }

    /// "Shortlisted · Main Street, Portland · 43.65° N, 70.25° W · 25 December 2026"
    fn standing(&self, row: usize) -> String {
        let compared = &self.sites.comparison.rows[row];
        let text = |header: &str| self.cell(row, header).map(|cell| cell.text.clone());
        let status = self
            .lot(compared)
            .map(|lot| lot.review.status)
            .filter(|&status| status != Status::New);
        let what = match (status, compared.store()) {
            (Some(status), _) => Some(status.label().to_owned()),
            (_, Some(key)) if self.answer.store_to_move() == Some(key) => {
                Some("The store to move".to_owned())
            }
            (_, Some(key)) if self.answer.is_closed(key) => Some("A store to close".to_owned()),
            _ => text(header::WHAT),
        };
        let parts = [
            what,
            text(header::WHERE),
            Some(self.answer.map.network.space.describe(compared.position)),
            Some(today()),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    /// The key to the maps, the file's own columns, and the analyst's note.
    fn own_facts(&self, flow: &mut Flow, row: &Compared) {
        flow.skip(4.0);
        flow.paragraph(&words::key_to_a_sheet(self.answer));
        let lot = self.lot(row);
        let of_store = row
            .store()
            .and_then(|key| self.answer.study.data.places.get(key))
            .map(|place| &place.info.fields);
        let fields = lot
            .map(|lot| &lot.fields)
            .or(of_store)
            .into_iter()
            .flatten()
            .filter(|(_, cell)| !cell.is_empty());
        let facts: Vec<String> = fields
            .map(|(column, cell)| {
                format!("{}: {}", humanised(column), self.on_file(lot, column, cell))
            })
            .collect();
        let note = lot.map_or("", |lot| lot.review.note.trim());
        for (topic, text) in [("On file", facts.join(" · ").as_str()), ("Note", note)] {
            if !text.is_empty() {
                flow.skip(8.0);
                flow.topic(topic, &shortened(text, 900));
            }
        }
    }

    /// A cell as the file has it, unless it is a bare sum of money.
    fn on_file(&self, lot: Option<&Candidate>, column: &str, cell: &str) -> String {
        let sales = self.sites.comparison.sales.as_ref();
        let is_money = match lot {
            Some(lot) => lot.cost.is_some() && lot.amounts.get(column) == lot.cost,
            None => sales.is_some_and(|sales| sales.column == column),
        };
        if is_money && cell.bytes().all(|byte| byte.is_ascii_digit()) {
            return words::Currency::of(self.answer).show(cell.parse().unwrap_or_default());
        }
        shortened(cell, 200)
    }

    /// Each part that there is, for as long as the column has room.
    fn figures_beside(&self, flow: &mut Flow, row: usize) {
        let answer = self.answer;
        let compared = &self.sites.comparison.rows[row];
        let tables = [
            self.ring_table(compared),
            self.nearest_rivals(compared),
            self.who_loses(compared),
            self.beside_the_median(row),
        ];
        for table in tables.iter().filter(|table| !table.rows.is_empty()) {
            if TABLE[0] + TABLE[1] * table.rows.len() as f32 <= flow.room() {
                flow.draw_table(table);
                flow.skip(8.0);
            }
        }
        if let Some(reasons) = compared
            .site_ref(answer)
            .and_then(|site| answer.explain(site))
            && flow.room() > 210.0
        {
            flow.title("Why here", 12.5);
            flow.why(
                answer,
                &reasons,
                None,
                ((flow.room() - 80.0) / crate::draw::charts::bars::BAR_ROW) as usize,
            );
        }
    }

    fn ring_table(&self, row: &Compared) -> Table {
        let comparison = &self.sites.comparison;
        let rings = &row.neighbours.rings;
        let currency = words::Currency::of(self.answer);
        let line = |name: String, cell: &dyn Fn(&Ring) -> String| {
            [name]
                .into_iter()
                .chain(rings.iter().map(cell))
                .collect::<Vec<_>>()
        };
        let rough = |ring: &Ring| if ring.is_rough(self.answer) { "~" } else { "" };
        let mut lines = Vec::new();
        for (count, noun) in comparison.nouns.iter().enumerate() {
            lines.push(line(humanised(noun), &|ring| {
                format!("{}{}", rough(ring), ring.counts[count])
            }));
        }
        for (mean, name) in comparison.means.iter().enumerate() {
            lines.push(line(words::average_of(name), &|ring| {
                ring.mean(mean)
                    .map(|mean| currency.show_mean(name, mean))
                    .unwrap_or_default()
            }));
        }
        for (group, name) in comparison.tagged_groups.iter().enumerate() {
            lines.push(line(name.clone(), &|ring| {
                ring.as_scored[group].to_string()
            }));
        }
        if self.answer.stores_of(Side::Rival).next().is_some() {
            lines.push(line("Rivals".to_owned(), &|ring| ring.rivals.to_string()));
        }
        let corner = if rings.iter().any(|ring| ring.is_rough(self.answer)) {
            "Within (~ is rough)"
        } else {
            "Within"
        };
        small_table(
            line(corner.to_owned(), &|ring| {
                self.answer.units.show(ring.reach)
            }),
            lines,
        )
    }

    fn nearest_rivals(&self, row: &Compared) -> Table {
        let answer = self.answer;
        let network = &answer.map.network;
        let rivals: Vec<_> = answer.stores_of(Side::Rival).collect();
        let spots: Vec<Spot> = rivals.iter().map(|rival| rival.store.spot).collect();
        let own_gap = self.rated(row).map(|lot| lot.to_road).or_else(|| {
            answer
                .as_it_is()
                .0
                .iter()
                .find(|store| Some(store.key) == row.store())
                .map(|store| store.gap)
        });
        let roads = answer
            .map
            .distances(row.spot, &spots)
            .into_iter()
            .zip(rivals);
        let mut ways: Vec<_> = roads
            .map(|(road, rival)| {
                (
                    network.ticks(road)
                        + network.walk(rival.gap)
                        + own_gap.map_or(0, |gap| network.walk(gap)),
                    rival.key,
                )
            })
            .collect();
        ways.sort_unstable();
        let lines = ways.into_iter().take(4).map(|(way, key)| {
            vec![
                words::store_name(answer, key),
                answer.units.show(network.length(way)),
            ]
        });
        small_table(
            vec!["Nearest rivals".to_owned(), "Away".to_owned()],
            lines.collect(),
        )
    }

    /// The own stores that a new one would take from, or those that would take over from one that exists.
    fn who_loses(&self, row: &Compared) -> Table {
        let answer = self.answer;
        if let Some(patronage) = &row.patronage {
            let stores = answer.as_it_is().0;
            let mut lines = Vec::new();
            let mut rest = patronage.customers;
            for &(store, people) in patronage.diversions.iter().take(3) {
                if people.0 >= 1.0
                    && let Some(store) = stores.get(store)
                {
                    lines.push(vec![
                        words::store_name(answer, store.key),
                        people.to_string(),
                    ]);
                    rest = People(rest.0 - people.0);
                }
            }
            if rest.0 >= 1.0 {
                lines.push(vec!["Anywhere else".to_owned(), rest.to_string()]);
            }
            return small_table(
                vec![
                    "Without it, they would go to".to_owned(),
                    "People".to_owned(),
                ],
                lines,
            );
        }
        let site = row
            .location(answer)
            .filter(|site| !matches!(site.merit, Merit::Nearness));
        let mut lines = Vec::new();
        if let Some(figures) = site.and_then(|site| site.figures.as_ref()) {
            let mut rest = figures.capture.from_own;
            for loser in words::losers(answer, &figures.capture, 3) {
                if loser.side == Side::Own {
                    lines.push(vec![loser.name, loser.people.to_string()]);
                    rest = People(rest.0 - loser.people.0);
                }
            }
            if rest.0 >= 1.0 {
                lines.push(vec!["Your other stores".to_owned(), rest.to_string()]);
            }
        }
        small_table(
            vec![
                "Your stores that would lose".to_owned(),
                "People".to_owned(),
            ],
            lines,
        )
    }

    /// The figures that the own stores have too, beside their median.
    fn beside_the_median(&self, row: usize) -> Table {
        let table = &self.sites.table;
        let stores = self.sites.rows(|row| row.store().is_some());
        let rings = self.answer.rings();
        let reach = rings
            .get(rings.len() / 2)
            .map(|&reach| format!(" in {}", self.answer.units.show(reach)))
            .unwrap_or_default();
        let mut lines: Vec<Vec<String>> = Vec::new();
        for (index, column) in table.columns.iter().enumerate() {
            let is_shown = [header::CUSTOMERS, header::NEAREST_OWN].contains(&column.name.as_str())
                || column.name.ends_with(&reach);
            let mut theirs: Vec<&Cell> = stores
                .iter()
                .map(|&store| &table.rows[store][index])
                .filter(|cell| cell.number.is_some())
                .collect();
            theirs.sort_by(|a, b| {
                a.number
                    .unwrap_or_default()
                    .total_cmp(&b.number.unwrap_or_default())
            });
            if is_shown
                && table.rows[row][index].number.is_some()
                && let Some(median) = theirs.get(theirs.len() / 2)
            {
                lines.push(vec![
                    column.name.clone(),
                    table.rows[row][index].text.replace(" (rough)", ""),
                    median.text.replace(" (rough)", ""),
                ]);
            }
        }
        lines.truncate(7);
        small_table(
            ["Beside your median store", "Here", "Median"]
                .map(str::to_owned)
                .into(),
            lines,
        )
    }

    pub(super) fn sheet_look(&self, map: SheetMap) -> Look {
        Look {
            sheet: Some(Arc::new(map)),
            has_heat: false,
            fair_test: None,
            ..Look::of(self.answer).without_sites()
        }
    }

    fn trade_area_map(&self, row: &Compared, frame: Rect) -> Inset {
        let space = self.answer.map.network.space;
        let trade_areas = rings::around(self.answer, row.spot, row.position);
        let corners = trade_areas
            .iter()
            .flat_map(|area| area.outline.iter().flatten())
            .copied();
        let camera = Camera::fitting(
            space,
            frame,
            space.bounds_of(corners.chain([row.position])),
            14.0,
        );
        Inset {
            camera,
            look: self.sheet_look(SheetMap {
                site: row.position,
                trade_areas,
                kind: SheetMapKind::TradeAreas,
            }),
            margins: Margins::ScaleOnly,
        }
    }

    /// Centred on the site, and near enough for streets to be named.
    fn corner_map(&self, row: &Compared, frame: Rect, wide: &Camera) -> Inset {
        /// How much nearer it is than the wide map, at least.
        const NEARER: f64 = 2.5;
        /// Side streets are named at the first two, and main roads at the last.
        const METRES_PER_POINT: [f64; 3] = [1.5, 3.4, 8.5];
        /// Fewer junctions than this give the reader nothing to find the site by.
        const JUNCTIONS: usize = 12;
        let network = &self.answer.map.network;
        let space = network.space;
        let centre = space.flatten(row.position);
        let at = |scale| Camera {
            space,
            frame,
            centre,
            scale,
        };
        let [near @ .., far] =
            METRES_PER_POINT.map(|metres| at(space.ground_per_flat(centre) / metres));
        let has_streets = |camera: &Camera| {
            let visible = camera.visible();
            network
                .vertices
                .iter()
                .filter(|&&vertex| visible.contains(space.flatten(vertex)))
                .nth(JUNCTIONS)
                .is_some()
        };
        let camera = if space.is_globe() {
            near.into_iter().find(has_streets).unwrap_or(far)
        } else {
            at(self.painter.street_scale())
        };
        Inset {
            camera: at(camera.scale.max(NEARER * wide.scale)),
            look: self.sheet_look(SheetMap {
                site: row.position,
                trade_areas: Vec::new(),
                kind: SheetMapKind::Corner,
            }),
            margins: Margins::ScaleOnly,
        }
    }
}

/// Names in the first column, and figures in the others.
fn small_table(headers: Vec<String>, lines: Vec<Vec<String>>) -> Table {
    let mut table = Table::default();
    for (index, header) in headers.into_iter().enumerate() {
        let kind = if index == 0 {
            ColumnKind::Text
        } else {
            ColumnKind::Number
        };
        table.add(
            header,
            kind,
            Detail::Page,
            lines.iter().map(|line| Cell::text(&line[index])),
        );
    }
    table
}
