//! A file, with what is to be made of it.

use std::sync::Arc;

use super::error::ImportError;
use super::{Content, Dataset, Fault, ImportPlan, Layer, Purpose};

/// One input of [`apply`](super::apply()).
#[derive(Debug, Clone)]
pub struct Item {
    /// Shared, so that another plan can be tried without reading the file again.
    pub dataset: Arc<Dataset>,
    /// Guessed at first, and open to correction until it is applied.
    pub plan: ImportPlan,
}

impl Item {
    /// Guesses the plan, and the purpose too if none is given.
    pub fn new(dataset: Dataset, purpose: Option<Purpose>) -> Self {
        Self {
            plan: ImportPlan::guess(&dataset, purpose),
            dataset: Arc::new(dataset),
        }
    }

    /// The same file and purpose, from the sheet or layer with this name.
    pub fn on_sheet(&self, name: &str) -> Option<Self> {
        let layer =
            self.dataset.layers().iter().position(|layer| {
                crate::base::wording::same_letters(layer.name.trim(), name.trim())
            })?;
        Some(Self {
            dataset: self.dataset.clone(),
            plan: ImportPlan {
                is_layer_chosen: true,
                ..ImportPlan::for_layer(&self.dataset, layer, Some(self.plan.purpose))
            },
        })
    }

    /// Itself, and if `all`, each other sheet that suits its purpose.
    pub fn with_other_sheets(self, all: bool) -> Vec<Self> {
        let others = ImportPlan::suitable(&self.dataset, Some(self.plan.purpose))
            .into_iter()
            .filter(|&layer| all && layer != self.plan.layer);
        let others: Vec<Self> = others
            .filter_map(|layer| self.on_sheet(&self.dataset.layers()[layer].name))
            .collect();
        [Self {
            plan: ImportPlan {
                is_layer_chosen: all,
                ..self.plan
            },
            ..self
        }]
        .into_iter()
        .chain(others)
        .collect()
    }

    /// Whether its sheet looks like what it is to be read as.
    pub fn suits_its_sheet(&self) -> bool {
        ImportPlan::suitable(&self.dataset, Some(self.plan.purpose)).contains(&self.plan.layer)
    }

    /// If it is a newer copy of a list that the study has, plans to update that.
    pub fn offer_to_update(&mut self, study: &crate::study::Study) {
        self.plan.known_places = match self.layer() {
            Ok(layer) if self.plan.purpose == Purpose::Places => {
                super::places::lists::known_places(study, layer, &self.plan)
            }
            Ok(layer) if self.plan.purpose == Purpose::Candidates => {
                super::places::candidates::known_candidates(study, layer, &self.plan)
            }
            _ => 0,
        };
        self.plan.updates = self.plan.known_places > 0;
    }

    /// For a large grid of people, the same of its part round the study's map.
    pub(super) fn clipped_to(&self, study: &crate::study::Study) -> Option<Self> {
        let roads = &study.data.roads;
        let layer = self
            .layer()
            .ok()
            .filter(|layer| layer.merged_grid.is_some() && roads.space.is_globe())?;
        let bounds = roads.space.bounds_of(roads.points.iter().copied());
        let bounds = bounds.grown(bounds.diagonal() / 10.0);
        let [min, max] = [bounds.min, bounds.max].map(|corner| roads.space.unflatten(corner));
        let dataset = self.dataset.clipped(
            layer,
            crate::engine::network::Extent([min.x, min.y, max.x, max.y]),
        )?;
        Some(Self {
            dataset: Arc::new(dataset),
            plan: ImportPlan {
                layer: 0,
                ..self.plan.clone()
            },
        })
    }

    /// The column with this name, which the user has chosen.
    pub fn column(&self, name: &str) -> Result<usize, ImportError> {
        self.layer()
            .and_then(|layer| layer.table.named(name))
            .map_err(|fault| fault.in_file(&self.dataset.file))
    }

    pub(super) fn layer(&self) -> Result<&Layer, Fault> {
        let what = match self.dataset.content {
            Content::Study(_) => "a saved study",
            _ => "a road map",
        };
        let wanted = self.plan.purpose.label().to_lowercase();
        self.dataset
            .layers()
            .get(self.plan.layer)
            .ok_or_else(|| Fault::new(format!("it is {what}, and cannot be read as {wanted}")))
    }
}

/// Beside a table of counts, polygons are the homes that it counts, and not areas to search in.
pub fn read_shapes_as_homes(items: &mut [Item]) {
    let has = |purpose| items.iter().any(|item| item.plan.purpose == purpose);
    if has(Purpose::PeopleTable) && !has(Purpose::People) {
        for item in items
            .iter_mut()
            .filter(|item| item.plan.purpose == Purpose::Within)
        {
            item.plan.purpose = Purpose::People;
        }
    }
}
