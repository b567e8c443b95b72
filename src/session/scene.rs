//! An answer with all that drawing it needs, made on the worker so that a frame only has to read it.

use crate::compare::Subject;
use crate::draw::{Untagged, rings};
use crate::engine::trade_area::TradeArea;
use crate::tables::SitesTable;
use std::convert::Infallible;
use std::sync::Arc;

use super::lists::catalogue::{Catalogue, Category, MarkCounts};
use super::lists::finder::Finder;
use super::lists::listing::{Listing, ListingInputs, Order};
use crate::answer::{Answer, Bar, GroupReason};
use crate::base::progress::Progress;
use crate::base::quantity::UnitSystem;
use crate::base::stage::{Replaced, Same, Stage, StageInputs};
use crate::draw::Dots;
use crate::draw::Ground;
use crate::draw::HeatScale;
use crate::draw::HomeLayer;
use crate::draw::Look;
use crate::draw::SearchAreas;
use crate::draw::Segment;
use crate::draw::focus_bounds;
use crate::draw::underlay;
use crate::engine::gtree::IndexError;
use crate::engine::network::{Bounds, Roads, Rules};
use crate::engine::search::Map;
use crate::export::Options;
use crate::solver::{Attempt, FairTesting, Wanted};
use crate::study::SiteRef;
use crate::study::{Backdrop, PlaceKey, Places, Study, Tags, Warning};
use crate::tables::{Detail, Table};
use crate::tour::Guide;
use crate::tour::Slide;
use crate::tour::Told;
use crate::words;
use crate::words::KeyFigure;

/// The rows of the score's parts.
const BARS: usize = 7;
/// Those of "Why here", when all are asked for.
const MOST_GROUPS: usize = 200;

/// What the window draws from.
pub struct Scene {
    /// The study as it was when this was ordered. The answer's is another while the tour is open.
    pub study: Study,
    /// The numbers.
    pub answer: Arc<Answer>,
    /// What the tour tells of them.
    pub slide: Option<Slide>,
    /// How the map shows them.
    pub look: Look,
    /// The notes of the imports, then the answer's caveats in words.
    pub warnings: Vec<Warning>,
    /// The shortlist or the plan, at a glance.
    pub sites: Table,
    /// All the sites with their figures, while their table is open or an own store is selected.
    pub compared: Option<SitesTable>,
    /// The rings of the selected store, or else of the site in focus.
    pub trade_areas: Vec<TradeArea>,
    /// The site in focus in a few figures, each with what it is.
    pub key_figures: Vec<KeyFigure>,
    /// The same in a sentence.
    pub surroundings: String,
    /// While a candidate is in focus, its figures and the best site's.
    pub beside_the_best: Vec<(String, [String; 2])>,
    /// What the references do to the weights.
    pub by_reference: Option<String>,

    /// The backdrop and the roads.
    pub ground: Arc<Ground>,
    /// The places.
    pub dots: Arc<Dots>,

    /// The streets and towns, for the search box.
    pub finder: Arc<Finder>,
    /// The table of places, while it is open.
    pub listing: Option<Arc<Listing>>,
    /// The layer of people, if it is shown.
    pub homes: Option<Arc<Vec<Segment>>>,
    /// The places again, for the list.
    pub catalogue: Arc<Catalogue>,
    /// For each of the catalogue's categories, how many of its places have each mark.
    pub marked: Vec<MarkCounts>,
    /// The same for all the places.
    pub all_marked: MarkCounts,
    /// The same for the tagged ones.
    pub tagged_marked: MarkCounts,
    /// The groups that have rules and no row of the catalogue, such as the matches of a search.
    pub other_groups: Vec<(Category, MarkCounts)>,
    /// The colours of the heat, if it is shown.
    pub scale: Option<HeatScale>,
    /// Each slot of the heat, as a share of the scale's range.
    pub shares: Vec<f32>,
    /// The bands under the roads.
    pub underlay: Vec<Segment>,
    /// "Why here": what each group does for the site in focus.
    pub groups: Vec<GroupReason>,
    /// The words of the first groups that bear on it.
    pub group_labels: Vec<words::GroupLabel>,
    /// The parts of the score of the site in focus, or of its gap to the one it is compared with.
    pub bars: Vec<Bar>,
    /// The tree's areas, while the map shows how it searched.
    pub search_areas: Option<Arc<SearchAreas>>,
}

impl Scene {
    /// What an export is called, unless the analyst says.
    pub fn title(&self) -> String {
        self.told(Options::default()).title(&self.answer)
    }

    /// The options of an export, with the trade areas on screen and what the tour tells.
    pub fn told(&self, options: Options) -> Options {
        let trade_areas = Some(self.trade_areas.clone());
        Slide::in_options(
            self.slide.as_ref(),
            Options {
                trade_areas,
                ..options
            },
        )
    }

    /// Where the question now is, if many places were added or tagged since `before`.
    pub(super) fn new_focus(&self, before: &Self) -> Option<Bounds> {
        const MANY: usize = 8;
        let counts = |scene: &Self| {
            [
                scene.answer.places.tagged.len(),
                scene.answer.stores.len(),
                scene.answer.study.data.places.len(),
            ]
        };
        let has_grown = counts(self)
            .into_iter()
            .zip(counts(before))
            .any(|(now, before)| now >= before + MANY);
        let is_cropped_anew = self.answer.map.network.crop != before.answer.map.network.crop;
        (has_grown || is_cropped_anew).then(|| focus_bounds(&self.answer))
    }

    /// Whether a list of lots has come in since `before`, or stores have been chosen for closing.
    pub(super) fn calls_for_the_table(&self, before: &Self) -> bool {
        let [now, before] = [self, before].map(|scene| &scene.study);
        now.data.candidates.len() > before.data.candidates.len() + 1
            && Arc::ptr_eq(&now.data.roads, &before.data.roads)
            || (now.question.what_if.close_best > 0 && before.question.what_if.close_best == 0)
    }

    /// Both ends of the best move, if it is another store's than `before`.
    pub(super) fn new_move(&self, before: &Self) -> Option<Bounds> {
        if self.answer.store_to_move() == before.answer.store_to_move() {
            return None;
        }
        crate::draw::bounds_of_move(&self.answer)
    }

    /// What the tour now talks about, if it has taken a step since `before`.
    pub(super) fn new_step(&self, before: &Self) -> Option<Bounds> {
        let slide = self.slide.as_ref()?;
        let is_new = before
            .slide
            .as_ref()
            .is_none_or(|before| before.case.step != slide.case.step);
        is_new.then_some(slide.story.bounds)
    }
}

/// What the window wants beside the study.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Extras {
    /// How the table of places is filtered and sorted, while it is open.
    pub table: Option<Order>,
    /// Whether the table of sites is open.
    pub shows_sites: bool,
    /// The selected place, if it is an own store.
    pub own_store: Option<PlaceKey>,
    /// A place whose customer groups are to be shown.
    pub groups_of: Option<PlaceKey>,
    /// Whether the map shows how it searched.
    pub search_areas: bool,
    /// How lengths are shown. `None` follows the map's country.
    pub units: Option<UnitSystem>,
    /// How often a stopped search for a plan has been taken up again.
    pub attempt: Attempt,
}

/// The solver's pipeline, and the stages that follow it.
#[derive(Default)]
pub struct SceneBuilder {
    guide: Guide,
    ground: Stage<GroundInputs>,
    dots: Stage<DotInputs>,
    homes: Stage<HomeLayer>,
    listing: Stage<ListingInputs>,
    finder: Stage<FinderInputs>,
    catalogue: Stage<CatalogueInputs>,
    search_areas: Stage<SearchAreaInputs>,
}

impl SceneBuilder {
    /// Uses a quiet moment, after `scene` was built.
    pub fn get_ahead(&self, scene: &Scene, progress: &Progress) {
        _ = self.guide.solver.get_ahead(&scene.answer, progress);
    }

    /// A hurried scene leaves out what takes seconds.
    pub fn build(
        &mut self,
        study: &Study,
        extras: &Extras,
        is_hurried: bool,
        progress: &Progress,
    ) -> Result<Arc<Scene>, IndexError> {
        let Told { answer, slide } =
            self.guide
                .solve(study, wanted(study, extras, is_hurried), progress)?;
        let look = slide
            .as_ref()
            .map_or_else(|| Look::of(&answer), |slide| slide.story.look.clone());
        let Study { data, question, .. } = study;
        let map = Same::of(&answer.map);
        let ground = self.ground.get(GroundInputs {
            map: map.clone(),
            roads: Same::of(&data.roads),
            rules: question.rules,
            backdrop: Same::of(&data.backdrop),
        });
        let dots = self.dots.get(DotInputs {
            map: map.clone(),
            places: data.places.clone(),
            tags: answer.study.question.tags_in_force(),
            untagged: look.untagged,
        });
        let homes = HomeLayer::of(&answer).map(|layer| self.homes.get(layer).0);
        let catalogue = self.catalogue.get(CatalogueInputs {
            places: data.places.clone(),
            column: question.group_by.clone(),
        });
        let scale = if look.has_heat {
            HeatScale::of(&answer)
        } else {
            None
        };
        let compared =
            (extras.shows_sites || extras.own_store.is_some()).then(|| SitesTable::of(&answer));
        let (mut key_figures, mut surroundings, mut groups, mut group_labels) = Default::default();
        if let Some(site) = answer.why.reasons.first() {
            let figures = words::key_figures(&answer, site);
            let all = answer.by_group(site, answer.why.reasons.get(1));
            let bearing = all.iter().filter(|group| group.bears()).take(MOST_GROUPS);
            group_labels = words::group_labels(&answer, site, bearing, &figures);
            surroundings = words::surroundings(&answer, site);
            (key_figures, groups) = (figures, all);
        }
        Ok(Arc::new(Scene {
            warnings: words::warnings(&answer),
            key_figures,
            surroundings,
            by_reference: words::by_reference(&answer),
            beside_the_best: beside_the_best(&answer).unwrap_or_default(),
            sites: SitesTable::of_best(&answer, Detail::Glance).table,
            trade_areas: trade_areas(&answer, &look, compared.as_ref(), extras),
            compared,
            underlay: underlay(&answer, &ground),
            groups,
            group_labels,
            all_marked: MarkCounts::of(&question.tags, &catalogue.all),
            tagged_marked: MarkCounts::of(&question.tags, &dots.keys[dots.first_tagged..]),
            other_groups: other_groups(study, &catalogue),
            ground: ground.0,
            dots: dots.0,
            listing: extras.table.as_ref().map(|order| {
                self.listing
                    .get(ListingInputs::new(&data.places, &question.tags, order))
                    .0
            }),
            finder: self
                .finder
                .get(FinderInputs(map.clone(), Same::of(&data.backdrop)))
                .0,

            homes,
            marked: catalogue
                .categories
                .iter()
                .map(|category| MarkCounts::of(&question.tags, &category.places))
                .collect(),
            catalogue: catalogue.0,
            shares: scale
                .as_ref()
                .map(|scale| scale.shares(&answer))
                .unwrap_or_default(),
            scale,
            bars: match &answer.why.reasons[..] {
                [] => Vec::new(),
                [only] => answer.bars(only, BARS),
                [first, second, ..] => answer.gap_bars([first, second], BARS),
            },
            search_areas: extras
                .search_areas
                .then(|| self.search_areas.get(SearchAreaInputs(map)).0),
            study: study.clone(),
            answer,
            slide,
            look,
        }))
    }
}

fn wanted(study: &Study, extras: &Extras, is_hurried: bool) -> Wanted {
    Wanted {
        groups_of: extras.groups_of,
        units: extras.units.unwrap_or_else(|| study.local_units()),
        // Generated stores are no evidence, so the window does not test on them.
        fair: if study.data.origin.synthetic {
            FairTesting::None
        } else {
            FairTesting::GoalAndModel
        },
        attempt: extras.attempt,
        is_hurried,
        ..Wanted::ALL
    }
}

fn beside_the_best(answer: &Answer) -> Option<Vec<(String, [String; 2])>> {
    let candidate = answer.why.reasons.first()?;
    if !matches!(candidate.site, SiteRef::Candidate(_)) || answer.found.plan().is_some() {
        return None;
    }
    Some(words::same_figures(
        answer,
        [candidate, &answer.explain(SiteRef::BEST)?],
    ))
}

fn trade_areas(
    answer: &Answer,
    look: &Look,
    compared: Option<&SitesTable>,
    extras: &Extras,
) -> Vec<TradeArea> {
    match extras
        .own_store
        .zip(compared)
        .and_then(|(key, compared)| compared.comparison.row(Subject::Store(key)))
    {
        Some(store) => rings::around(answer, store.spot, store.position),
        None => rings::of_site_in_focus(
            answer,
            look,
            extras.shows_sites || !answer.study.question.rings.is_empty(),
        ),
    }
}

fn other_groups(study: &Study, catalogue: &Catalogue) -> Vec<(Category, MarkCounts)> {
    let has_row = |selector| {
        catalogue
            .categories
            .iter()
            .any(|category| category.selector.as_ref() == Some(selector))
    };
    let unlisted = study
        .question
        .groups
        .iter()
        .filter(|group| group.rules.has_numbers() && !has_row(&group.selector));
    unlisted
        .map(|group| {
            let places: Vec<PlaceKey> = study
                .data
                .places
                .iter()
                .filter(|(_, place)| group.selector.matches(&place.info))
                .map(|(key, _)| key)
                .collect();
            let marked = MarkCounts::of(&study.question.tags, &places);
            (
                Category {
                    name: group.selector.name(),
                    selector: Some(group.selector.clone()),
                    places,
                },
                marked,
            )
        })
        .collect()
}

#[derive(PartialEq)]
struct GroundInputs {
    map: Same<Map>,
    roads: Same<Roads>,
    rules: Rules,
    backdrop: Same<Backdrop>,
}

impl StageInputs for GroundInputs {
    type Output = Ground;
    type Error = Infallible;
    /// As many as the solver keeps indexes.
    const KEPT: usize = 4;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Ground, Infallible> {
        Ok(Ground::new(
            &self.map,
            &self.roads,
            &self.rules,
            &self.backdrop,
        ))
    }
}

#[derive(PartialEq)]
struct DotInputs {
    map: Same<Map>,
    places: Places,
    tags: Tags,
    untagged: Untagged,
}

impl StageInputs for DotInputs {
    type Output = Dots;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Dots, Infallible> {
        Ok(Dots::new(
            &self.map.network,
            &self.places,
            &self.tags,
            self.untagged,
        ))
    }
}

#[derive(PartialEq)]
struct FinderInputs(Same<Map>, Same<Backdrop>);

impl StageInputs for FinderInputs {
    type Output = Finder;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Finder, Infallible> {
        Ok(Finder::new(&self.0.network, &self.1))
    }
}

/// The list does not show where a place is, so moving one leaves it as it is.
struct CatalogueInputs {
    places: Places,
    column: Option<String>,
}

impl PartialEq for CatalogueInputs {
    fn eq(&self, other: &Self) -> bool {
        self.places.roster() == other.places.roster() && self.column == other.column
    }
}

impl StageInputs for CatalogueInputs {
    type Output = Catalogue;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<Catalogue, Infallible> {
        Ok(Catalogue::new(&self.places, self.column.as_deref()))
    }
}

#[derive(PartialEq)]
struct SearchAreaInputs(Same<Map>);

impl StageInputs for SearchAreaInputs {
    type Output = SearchAreas;
    type Error = Infallible;

    fn work_out(&self, _: Replaced<Self>, _: &Progress) -> Result<SearchAreas, Infallible> {
        Ok(SearchAreas::new(&self.0))
    }
}
