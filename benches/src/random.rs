//! Park and Miller's generator, always from one seed, so that every run measures the same input.

pub struct Random(usize);

impl Random {
    pub fn new() -> Self {
        Random(1)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0 * 48_271 % 0x7fff_ffff;
        self.0 % bound
    }
}
