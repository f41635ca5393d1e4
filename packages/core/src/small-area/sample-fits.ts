import type { RegressionTotal } from "../statistics/index.ts";
import { Answers, type Estimator, notes } from "./answers.ts";
import { AreaEffects } from "./area-effects.ts";
import { expansionDegrees } from "./direct.ts";
import { Eblup, mostModelStrata } from "./eblup.ts";
import { type EffectsKind, effectVariances } from "./effect-variances.ts";
import { applyForm, districtForm, type LinearEstimator, linearForm, StratumMoments } from "./linear-form.ts";
import { sampleMoments, type VarianceKind } from "./linear-moments.ts";
import { type ModelName, modelForms } from "./nested-error.ts";
import { regionalTotal } from "./regional-total.ts";
import { SlopedModel } from "./sloped-model.ts";
import { StratumLines } from "./stratum-lines.ts";
import { type Sample, Tabulation } from "./tabulation.ts";

/** What the estimators on one frame share. `load` a sample, and each fit is made when it is first needed. */
export class SampleFits {
  readonly table: Tabulation;
  readonly moments: Record<VarianceKind, StratumMoments>;
  readonly isTextbook: boolean;
  private readonly kind: VarianceKind;
  private readonly districts?: Tabulation;
  private readonly predictors = new Map<ModelName, Eblup>();
  private readonly firstFit: StratumLines;
  private model?: SlopedModel;
  private readonly effects: Partial<Record<EffectsKind, AreaEffects>> = {};
  private fitted: {
    lines?: StratumLines;
    model?: SlopedModel;
    region?: RegressionTotal;
  } & typeof this.effects = {};

  constructor(table: Tabulation, kind: VarianceKind, isTextbook = false) {
    const { stratumCount, districts } = table.frame;
    this.table = table;
    this.kind = kind;
    this.isTextbook = isTextbook;
    this.districts = districts && new Tabulation(districts.frame, table.lender);
    this.moments = { design: new StratumMoments(stratumCount), "1978": new StratumMoments(stratumCount) };
    this.firstFit = new StratumLines(table);
  }

  load(sample: Sample): this {
    const { districts } = this.table.frame;
    sampleMoments(this.table.fill(sample), "design", this.moments.design);
    if (this.kind === "1978") sampleMoments(this.table, "1978", this.moments["1978"]);
    if (districts)
      this.districts?.fill({ ...sample, cell: sample.cell.map((cell) => districts.cellOf[cell]) });
    this.fitted = {};
    return this;
  }

  get lines(): StratumLines {
    this.fitted.lines ??= this.firstFit.fit();
    return this.fitted.lines;
  }

  /** The design-based total. */
  get region(): RegressionTotal {
    this.fitted.region ??= regionalTotal(this.table);
    return this.fitted.region;
  }

  /** Whether the strata are few enough for a model with an intercept for each. */
  get canModel(): boolean {
    return this.table.frame.stratumCount <= mostModelStrata;
  }

  /** Only where `canModel`. */
  slopedModel(): SlopedModel {
    const { lines } = this;
    this.model ??= new SlopedModel(lines);
    this.fitted.model ??= this.model.fit();
    return this.model;
  }

  /** Only where `canModel`. */
  areaEffects(kind: EffectsKind): AreaEffects {
    const model = this.slopedModel();
    this.effects[kind] ??= new AreaEffects(model, effectVariances[kind](this.table.frame));
    this.fitted[kind] ??= this.effects[kind].fit();
    return this.effects[kind];
  }

  /** The predictor behind an estimator, unless the strata are too many. */
  predictor(name: ModelName): Eblup | undefined {
    if (!this.canModel) return undefined;
    if (!this.predictors.has(name)) this.predictors.set(name, new Eblup(this.table, modelForms[name]));
    return this.predictors.get(name);
  }

  /** The degrees of freedom of a target's interval. The textbook's are the design's, less any slopes of the region's total. */
  degreesOf({ degreesOfFreedom, spreads }: Answers, target: number): number | undefined {
    return this.isTextbook ? spreads?.[target]?.degreesOfFreedom : degreesOfFreedom?.[target];
  }

  modelled(name: ModelName): Estimator {
    const predictor = this.predictor(name);
    return predictor ? () => predictor.estimate() : this.unfitted();
  }

  sloped(make: () => Estimator): Estimator {
    return this.canModel ? make() : this.unfitted();
  }

  /** An estimator whose total for a district is its total for the one area that the district's make together. */
  onBothFrames(make: (table: Tabulation) => Estimator): Estimator {
    const own = make(this.table);
    const coarse = this.districts && make(this.districts);
    return coarse ? () => own().setDistricts(this.table.frame, coarse()) : own;
  }

  linear(name: LinearEstimator): Estimator {
    const { table, moments } = this;
    const { frame } = table;
    const { district, districts } = frame;
    const form = linearForm(frame, name);
    const coarse = district && districts && districtForm(form, district, districts);
    const [design, published] = [new Answers(frame), new Answers(frame)];
    const degrees = new Float64Array(frame.areaSize.length);
    published.conservativeVariance = design.variance;
    design.degreesOfFreedom = published.degreesOfFreedom = degrees;
    const apply = (kind: VarianceKind, answers: Answers): Answers => {
      applyForm(frame, form, moments[kind], answers);
      return coarse
        ? answers.setDistricts(frame, applyForm(districts.frame, coarse, moments[kind]))
        : answers;
    };
    return () => {
      const { variance } = apply("design", design);
      // A design variance is a sum of squares, negative by rounding alone.
      for (let k = 0; k < variance.length; k++) variance[k] = Math.max(0, variance[k]);
      degrees.fill(table.degreesOfFreedom());
      degrees[frame.areaCount] = expansionDegrees(table, moments.design);
      return this.kind === "design" ? design : apply("1978", published);
    };
  }

  private unfitted(): Estimator {
    const answers = new Answers(this.table.frame).withhold(notes["not-fitted"]);
    return () => answers;
  }
}
