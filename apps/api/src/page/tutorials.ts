/** The manual's tutorials, as steps in the page's forms. A test holds their figures to the manual's. */

export interface Step {
  job: string;
  title: string;
  text: string;
  /** What is entered, beyond what the step before carries over. Inputs are paths under examples/. */
  options: Record<string, unknown>;
}

export interface Tutorial {
  title: string;
  summary: string;
  steps: Step[];
}

const map = "examples/acreage/simulated-map.tif";
const counties = "examples/acreage/counties.geojson";
const forestLabels = [1, 2].map((round) => `examples/forest/simulated-labels-${round}.csv`);

const review: Step = {
  job: "verify",
  title: "Let a reviewer check it",
  text: "A result saved as JSON records what was read. Whoever has it and those files can run it again.",
  options: {},
};

export const tutorials: Tutorial[] = [
  {
    title: "I have a map",
    summary: "Correct a map's class areas with random points.",
    steps: [
      {
        job: "count",
        title: "See what the map shows",
        text: "The map is simulated. Its pixel counts carry its mistakes, which do not cancel.",
        options: { raster: map, legend: "examples/map-accuracy/legend.csv" },
      },
      {
        job: "draw points",
        title: "Draw the points",
        text: "Each class gets its own random sample, within six counties. “blind” keeps the map's class from those who label the points. After the run, save the points and the design.",
        options: { areas: counties, n: 600, blind: true, seed: 1 },
      },
      {
        job: "estimate map-accuracy",
        title: "Estimate the areas",
        text: "You would now add a column to the points, with the true class of each. Here that is done for you, in the column “cover”. Publish each estimate with its interval, and read the warnings.",
        options: { sample: "examples/acreage/simulated-labels.csv", reference: "cover" },
      },
      review,
    ],
  },
  {
    title: "I run a field survey",
    summary: "Estimate each county's wheat, and its change a year later.",
    steps: [
      {
        job: "frame",
        title: "Build the frame",
        text: "The frame cuts six counties into squares of 256 ha, in strata by their share of cropland. Wheat is class 24. The maps are simulated, and “truth” stands for the ground.",
        options: {
          raster: map,
          areas: counties,
          areaId: "county",
          segmentSize: 256,
          classes: "wheat=24",
          stratifyBy: [4, 24, 61],
          breaks: [0.4, 0.75],
          truth: "examples/acreage/simulated-ground.tif",
        },
      },
      {
        job: "evaluate stratified",
        title: "Find the sample size",
        text: "This tries the survey thousands of times, and says how many segments a CV of 2% takes. “y” is what the crews would find, and “x” is what the map shows.",
        options: { y: "true_wheat", x: "mapped_wheat", n: 90, targetCv: 0.02, seed: 1 },
      },
      {
        job: "draw stratified",
        title: "Draw the segments",
        text: "About 130 segments are needed, spread evenly over the ground. After the run, save the CSV or the workbook: that is the crews' sheet. The KML has the outlines for their phones.",
        options: { n: 130, selection: "balanced", seed: 1 },
      },
      {
        job: "acreage",
        title: "Estimate",
        text: "Choose the sheet that you saved as “segments”. The crews would have added a column to it: here its own column true_wheat stands in. “keepReports” keeps their reports for next year.",
        options: { y: "true_wheat", classes: 24, keepReports: true },
      },
      {
        job: "draw stratified",
        title: "Rotate the sample next year",
        text: "Visit 80% of the same segments, and the change is known better than either year's total.",
        options: { keep: 0.8, seed: 2 },
      },
      {
        job: "acreage",
        title: "Estimate the change",
        text: "Here are the new map and the new sheet, filled in for you. “previous” is last year's result.",
        options: {
          raster: "examples/second-year/simulated-map-2.tif",
          segments: "examples/second-year/simulated-sheet-2.csv",
        },
      },
      review,
    ],
  },
  {
    title: "Forest change",
    summary: "From maps of two dates to forest loss within ±15%, and its emissions.",
    steps: [
      {
        job: "overlay",
        title: "Map the change",
        text: "In both simulated maps, 1 is forest and 2 is open land. Each pixel gets the class of the first rule that holds, and the last class takes the rest.",
        options: {
          layers: ["before=examples/forest/simulated-2020.tif", "after=examples/forest/simulated-2025.tif"],
          class: [
            "loss: before = 1 and after = 2",
            "gain: before = 2 and after = 1",
            "forest: before = 1",
            "open",
          ],
        },
      },
      {
        job: "draw points",
        title: "Draw a first round of points",
        text: "Nobody knows yet where the map is wrong, so plan for ±25%. “borders” samples most densely in and around the mapped loss. After the run, save the points and the design.",
        options: { borders: "loss", targetMargin: 0.25, blind: true, seed: 1 },
      },
      {
        job: "draw points",
        title: "Top up to the margin",
        text: "The first round is labelled for you, in the column “change”. New points go where they narrow the interval most.",
        options: { sample: forestLabels[0], reference: "change", targetMargin: 0.15 },
      },
      {
        job: "draw points",
        title: "Check the margin",
        text: "Ask again, with the labels of both rounds and the newest design.",
        options: { sample: forestLabels },
      },
      {
        job: "estimate map-accuracy",
        title: "Estimate the loss",
        text: "Publish the estimate with its interval. The simulated truth is 1,774 ha.",
        options: {},
      },
      {
        job: "estimate map-accuracy",
        title: "Estimate the net change",
        text: "Some forest grew back. “dates” names the columns of cover at each date, in place of “reference”.",
        options: { reference: "", dates: ["cover2020", "cover2025"] },
      },
      {
        job: "estimate map-accuracy",
        title: "Estimate the emissions",
        text: "“factors” has the tonnes of carbon in a hectare of each cover, with their errors. “derive” makes tonnes of carbon dioxide from them and the loss.",
        options: {
          reference: "change",
          dates: "",
          factors: "examples/forest/simulated-factors.csv",
          derive: "emissions = loss * (forest_carbon - open_carbon) * 44 / 12",
        },
      },
      review,
    ],
  },
];
