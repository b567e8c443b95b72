//! The own stores' real sales, beside their estimated customers. They are no input to anything.

use crate::answer::Answer;
use crate::base::quantity::People;
use crate::base::wording::has_word;
use crate::base::wording::same_letters;
use crate::engine::market::Side;
use crate::study::PlaceKey;

/// A column of sales has one of these words in its name.
const SALES_WORDS: [&str; 8] = [
    "sales", "revenue", "turnover", "deposits", "depsumbr", "umsatz", "ventas", "ventes",
];

/// With one of these beside it, it is a floor, a ratio or a part of the business.
const NOT_MONEY: [&str; 19] = [
    "area",
    "floor",
    "space",
    "sq",
    "sqft",
    "sqm",
    "sf",
    "ft",
    "m2",
    "per",
    "growth",
    "change",
    "rank",
    "tax",
    "staff",
    "region",
    "district",
    "territory",
    "id",
];

/// The stores that have both figures.
#[derive(Debug, Clone, PartialEq)]
pub struct Sales {
    /// The header of the column.
    pub column: String,
    /// Each with its estimated customers and its sales.
    pub stores: Vec<(PlaceKey, People, f64)>,
    /// How many own stores have no number in it.
    pub lacking: usize,
}

/// The own stores' columns that hold numbers, and so could be sales.
pub fn sales_columns(answer: &Answer) -> Vec<&str> {
    let mut columns = Vec::new();
    let places = answer
        .as_it_is()
        .0
        .of(Side::Own)
        .filter_map(|store| answer.study.data.places.get(store.key));
    for column in places.flat_map(|place| place.info.amounts.columns()) {
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    columns
}

/// The one that the analyst has chosen, or else one that is named so.
fn column_of_sales(answer: &Answer) -> Option<&str> {
    sales_columns(answer)
        .into_iter()
        .find(|&column| match &answer.study.question.sales {
            Some(chosen) => same_letters(chosen, column),
            None => has_word(column, &SALES_WORDS) && !has_word(column, &NOT_MONEY),
        })
}

/// The column of sales, and its sum over the closed stores. It is what they have, and no estimate of what is lost.
pub fn at_risk(answer: &Answer) -> Option<(&str, f64)> {
    let column = column_of_sales(answer)?;
    let closed = answer
        .closings
        .as_ref()?
        .closed
        .iter()
        .filter_map(|&key| answer.study.data.places.get(key));
    Some((
        column,
        closed
            .filter_map(|place| place.info.amounts.get(column))
            .reduce(|sum, sales| sum + sales)?,
    ))
}

impl Sales {
    pub(super) fn of(
        answer: &Answer,
        customers: impl Iterator<Item = (PlaceKey, People)>,
    ) -> Option<Self> {
        let column = column_of_sales(answer)?;
        let mut sales = Self {
            column: column.to_owned(),
            stores: Vec::new(),
            lacking: 0,
        };
        for (key, customers) in customers {
            match answer
                .study
                .data
                .places
                .get(key)
                .and_then(|place| place.info.amounts.get(column))
            {
                Some(amount) => sales.stores.push((key, customers, amount)),
                None => sales.lacking += 1,
            }
        }
        (!sales.stores.is_empty()).then_some(sales)
    }

    pub fn of_store(&self, key: PlaceKey) -> Option<f64> {
        self.stores
            .iter()
            .find(|store| store.0 == key)
            .map(|store| store.2)
    }

    /// Spearman's, or `None` with under four stores or no spread.
    pub fn rank_correlation(&self) -> Option<f64> {
        let customers = centred_ranks(self.stores.iter().map(|store| store.1.0).collect());
        let sales = centred_ranks(self.stores.iter().map(|store| store.2).collect());
        if self.stores.len() < 4 {
            return None;
        }
        let ranks: Vec<[f64; 2]> = customers.into_iter().zip(sales).map(Into::into).collect();
        crate::base::correlation::pearson(&ranks)
    }

    /// Unrelated figures have a rank correlation smaller than this, 19 times in 20.
    pub fn by_chance(&self) -> f64 {
        crate::base::correlation::by_chance(self.stores.len())
    }
}

/// Each value's rank less the mean rank. Ties share theirs.
fn centred_ranks(values: Vec<f64>) -> Vec<f64> {
    let mut sorted = values.clone();
    sorted.sort_by(f64::total_cmp);
    let rank = |value: f64| {
        let below = sorted.partition_point(|&other| other < value);
        let above = sorted.len() - sorted.partition_point(|&other| other <= value);
        (below as f64 - above as f64) / 2.0
    };
    values.into_iter().map(rank).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sales(pairs: &[(f64, f64)]) -> Sales {
        let stores = pairs
            .iter()
            .map(|&(customers, sales)| (PlaceKey(0), People(customers), sales));
        Sales {
            column: "sales".to_owned(),
            stores: stores.collect(),
            lacking: 0,
        }
    }

    #[test]
    fn the_correlation_goes_by_ranks_and_shares_ties() {
        let of = |pairs: &[(f64, f64)]| sales(pairs).rank_correlation();
        assert_eq!(
            of(&[(1.0, 1.0), (2.0, 10.0), (3.0, 11.0), (4.0, 900.0)]),
            Some(1.0)
        );
        assert_eq!(
            of(&[(1.0, 4.0), (2.0, 3.0), (3.0, 2.0), (4.0, 1.0)]),
            Some(-1.0)
        );
        let tied = of(&[(1.0, 1.0), (2.0, 2.0), (3.0, 2.0), (4.0, 3.0)]).unwrap();
        assert!((tied - 0.9_f64.sqrt()).abs() < 1e-12);
        assert_eq!(of(&[(1.0, 5.0), (2.0, 5.0), (3.0, 5.0), (4.0, 5.0)]), None);
    }
}
