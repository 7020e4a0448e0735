package gauge

// gaugeSites is the number of open sites. In a build, a generated file takes the place of this one.
const gaugeSites = 1
