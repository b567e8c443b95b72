//! Between the analyst's lengths, in any unit, and the network's ticks.

use super::{Network, Ticks};
use crate::base::quantity::{Distance, Length, Unit};

impl Network {
    /// A number of ticks, in the network's unit.
    pub fn length(&self, ticks: Ticks) -> Length {
        Length::new(self.scale.length(ticks), self.unit)
    }

    /// A length of any unit, as ticks.
    pub fn ticks(&self, length: Length) -> Ticks {
        self.scale.ticks(self.converted(length).value())
    }

    /// The length in the network's unit. Distance and time are exchanged at [`Self::usual_speed`],
    /// and the file's own unit by how much ground its lengths cover.
    pub fn converted(&self, length: Length) -> Length {
        if length.unit() == self.unit {
            return length;
        }
        let distance = match length {
            Length::Distance(distance) => distance,
            Length::Time(time) => time * self.usual_speed,
            Length::File(value) => Distance(value * self.ground_per_stated_unit),
        };
        match self.unit {
            Unit::Metres => Length::Distance(distance),
            Unit::Seconds => Length::Time(distance / self.usual_speed),
            Unit::File => Length::File(distance.0 / self.ground_per_stated_unit),
        }
    }

    /// About how wide the map is, in the network's unit.
    pub fn width(&self) -> Length {
        let mut length = 0.0;
        let mut ground = 0.0;
        // A sample of the edges is enough to learn how much length a unit of ground has.
        for edge in self.main_edge_ids().step_by(self.main_edges.div_ceil(200)) {
            let shape = self.shape(edge);
            ground += shape
                .clone()
                .zip(shape.skip(1))
                .map(|(a, b)| self.space.ground(a, b))
                .sum::<f64>();
            length += self.edge(edge).length;
        }
        let bounds = self.bounds;
        // A map that runs north to south has next to no width, so its diagonal sets a floor.
        let width = bounds.size().x.max(bounds.diagonal() / 4.0)
            * self.space.ground_per_flat(bounds.centre());
        Length::new(
            if ground > 0.0 {
                width * length / ground
            } else {
                length
            },
            self.unit,
        )
    }
}
