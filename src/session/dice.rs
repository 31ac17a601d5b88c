//! The random numbers of exercises. A class may have been given a seed years ago, so this stream must
//! never change, and that is more than a crate promises.

/// Wang Yi's generator wyrand, with the constants of its version 4.2.
pub struct Dice(pub u64);

impl Dice {
    pub fn of_text(text: &str) -> Self {
        Self(crate::hash::lasting(text.bytes()))
    }

    fn draw(&mut self) -> u32 {
        self.0 = self.0.wrapping_add(0x2d35_8dcc_aa6c_78a5);
        let product = u128::from(self.0) * u128::from(self.0 ^ 0x8bb8_4b93_962e_acc9);
        (product ^ product >> 64) as u32
    }

    /// A number below `sides`, by Lemire's method: the high half of a product, unless its low half
    /// is one of the few that would favour some outcomes.
    pub fn roll(&mut self, sides: u32) -> u32 {
        loop {
            let product = u64::from(self.draw()) * u64::from(sides);
            if product as u32 >= sides.wrapping_neg() % sides {
                return (product >> 32) as u32;
            }
        }
    }

    pub fn one_of<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.roll(options.len() as u32) as usize]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.roll(last as u32 + 1) as usize);
        }
    }
}
