// The shapes of the data that the page gets. They mirror the Java records of the same names.

/**
 * @typedef {{name: string, unit: string, description: string}} Quantity
 * @typedef {{value: number, low: number, high: number}} Share
 * @typedef {{min: number, median: number, max: number}} Span
 * @typedef {"fast" | "slow" | "missed" | "failed"} Grade
 * @typedef {{trial: number, verdict: Grade, enabledAt?: number, switchedAt?: number,
 *   failure?: string, requests?: Request[]}} Example
 * @typedef {{value: number, regime: string, verdict: Grade, askedAt: number, switchedAt?: number,
 *   settlingTime?: number}} Request
 * @typedef {Record<Grade, number> & {made: number, waitingTime?: Span, settlingTime?: Span}} Tally
 * @typedef {{window: {regime: string, period: number, from: number, to: number},
 *   status: string}} RangePart
 * @typedef {Record<Grade, number> & {trials: number, faulted: number, fastShare: Share,
 *   arrivedShare: Share, failedShare: Share, settlingTime?: Span, waitingTime?: Span,
 *   holdDistance?: Span, trackingError?: Span, scnr?: Span, effort: Span[], peak: Span[],
 *   example: Example, requests?: {regular: Tally, chaotic: Tally}}} Outcomes
 * @typedef {{input: Quantity, neutral: number, safe: number, min?: number, max?: number,
 *   rate?: number, scale?: number}} Actuator
 * @typedef {{name: string, value: number, down: number, up: number}} ParameterMargin
 * @typedef {{parameters: ParameterMargin[], waiting?: ParameterMargin[], load: number,
 *   noise: number, delay: number, trials: number, loop?: LoopMargins}} Margins
 * @typedef {{sensitivity: number | string, maxSensitivity: number, gainMargin?: number,
 *   gainReductionMargin?: number, phaseMargin?: number, delayMargin?: number, noiseError: number,
 *   noiseMoves: number, setPoints: number}} LoopMargins
 * @typedef {{law: string, reasons: string[], gain?: number, filtered: boolean,
 *   sensors: {signal: string, noise: number}[], actuators: Actuator[], order: string,
 *   outputDelay: number, platforms: string[]}} Control
 * @typedef {{from: number, to: number, window?: string, observe: string, objectives: string[],
 *   tolerance: number, twinRegime: string, plantRegime?: string, trusted: boolean,
 *   trustReason: string, range?: RangePart[]}} Goal
 * @typedef {{trainingValues: number[], featureCount: number, reasons: string[]}} Twin
 * @typedef {{scenario: string, description: string, status: string, verdict: string,
 *   controlled?: Outcomes, uncontrolled?: Outcomes, twin?: Twin, goal?: Goal, control?: Control,
 *   plant: {name: string, step: number, signals: Quantity[], parameter?: Quantity,
 *   changed?: Quantity[]},
 *   tracking?: TrackingPart, baseline?: Baseline,
 *   margins?: Margins, reuse?: string, warnings: string[]}} Summary
 * @typedef {Required<Omit<Summary, "tracking" | "baseline" | "margins" | "reuse">> &
 *   {plant: {parameter: Quantity}}} FinishedSummary
 * @typedef {Summary & {control: Control, tracking: TrackingPart}} TrackingSummary
 * @typedef {{signal: Quantity, min: number, max: number, setPoints: number, met: number,
 *   overshoot?: Span, settlingTime?: Span, finalError?: Span, jump?: Span,
 *   limit?: {min: number, max: number, setPoints: number}}} Tracked
 * @typedef {{kind: string, variable: string, limit: number, basis: string, worst?: number,
 *   met: boolean}} Attainment
 * @typedef {{error: number, travel: Record<string, number>, sensitivity?: number, lost: number,
 *   cost?: number, timeBeyond?: number, switches?: number,
 *   outOfBounds: number, unmet: number, missed: number}} BaselineFigures
 * @typedef {{verdict: string, trials: number, maxSensitivity: number, controller: BaselineFigures,
 *   pid: BaselineFigures,
 *   edge?: {upper: boolean, margin: number, earlyStart: number, hysteresis?: number},
 *   loops: {signal: string, actuator: string, gain: number,
 *   integralTime: number, derivativeTime: number, filterTime: number, setPointWeight: number,
 *   trackingTime: number}[]}} Baseline
 * @typedef {{signals: string[], taps: number, inputTaps: number, featureCount: number,
 *   order: number, samples: number, rounds: number, errors: number[], segment: number,
 *   recorded?: {ensemble: number, reasons: string[], responses?: StepResponse[]}}} Learned
 * @typedef {{value: number, low: number, high: number}} Figure
 * @typedef {{input: string, signal: string, settles: boolean, gain: Figure, deadTime: Figure,
 *   timeConstant?: Figure, interval: number, curve: Figure[]}} StepResponse
 * @typedef {{trials: number, passed: number, passedShare: Share, advice: string[],
 *   track: Tracked[], keep: {signal: string, min?: number, max?: number, excess: number}[],
 *   varied: {name: string, change: number}[], load: number, subSteps: number,
 *   settings: Record<string, number>, twin: Learned, example: {trial: number, verdict: string,
 *   order: string, changes: string[], failure?: string, upset?: string},
 *   service?: InService, requirements?: Attainment[], loads?: string[],
 *   operation?: Operation, disturbances: string[], listed?: TrialRow[],
 *   sensitivity?: Sensitivity}} TrackingPart
 * @typedef {{verdict: string, order: string, changes: string[], upset?: string, holds: number,
 *   failure?: string, shortfalls: string[], finalError?: number, overshoot?: number,
 *   settlingTime?: number, cost?: number, excess?: number, travel?: number,
 *   faults: number}} TrialRow
 * @typedef {{margins: LoopMargins, level: number, frequencies: number[],
 *   magnitudes: number[]}} Sensitivity
 * @typedef {{duty: boolean, preview: number, ahead: number, previewStep: number, moving: string[],
 *   minimise: string[], cost?: Span, switches: Record<string, Span>,
 *   bands: {signal: string, excess: Span, peak: Span, time: Span}[],
 *   following: {signal: string, rms: Span, peak: Span}[]}} Operation
 * @typedef {{appliedInputs: boolean, findsFrozen: boolean, sensorTimeout: number,
 *   followed: {signal: string, min?: number, max?: number}[],
 *   upsets: {kind: string, trials: number, stood: number, bump?: number, finalError: number,
 *   moves: number}[]}} InService
 */

/**
 * @typedef {{offset: number, floats: string}} Column
 * @typedef {{rows: number, row: Column, columns: Column[]}} Trace
 * @typedef {{parameter: number, regime: string, period: number, trusted: boolean, reason: string,
 *   maxima: number[]}} ScanPoint
 * @typedef {{orbit: number, delay: number, verdict: string,
 *   measures: (number | string)[]}} Candidate
 * @typedef {{quantity: string, limit: number | string, candidates: Candidate[]}} Choice
 * @typedef {{of: "controlled" | "uncontrolled" | "target", x: Column, y: Column}} PackedCurve
 * @typedef {{controlled: Trace, uncontrolled: Trace, diagram: ScanPoint[], choice: Choice,
 *   measure?: {label: string, limit?: number, curves: PackedCurve[]},
 *   spectrum: PackedCurve[], maxima?: PackedCurve}} Plots
 * @typedef {{name: string, bytes: number, gzip?: string}} Download
 * @typedef {{step: number, row?: Column, signals: Column[], setPoints: Column[], commands: Column[],
 *   moving?: Column[], phase: Column, hold: Column,
 *   measured: Column[], predicted: Column[]}} TrackingPlots
 * @typedef {{summary: Summary, plots?: Plots, trackingPlots?: TrackingPlots, files: Download[],
 *   trialPlots?: {traces: TrialTrace[]}, problems: string[]}} RunView
 * @typedef {{trial: number, row: Column, columns: Column[]}} TrialTrace
 * @typedef {{time: number[], phase: number[], hold: number[]} & Record<"signals" | "commands" |
 *   "setPoints" | "moving" | "disturbances" | "forecasts", number[][]>} TrialCurves
 * @typedef {Partial<TrialRow> & {trial: number, why: string, order: string,
 *   changes: string[]}} ShownTrial
 * @typedef {{value: number, regime: string, trusted: boolean, reason: string,
 *   signal: number[]}} TwinAnswer
 * @typedef {{id: string, kind: "run" | "study", state: string, title: string, text: string,
 *   changed: number, progress?: {done: number, total: number}}} Entry
 */

/**
 * @typedef {{label: string, log?: boolean, categories?: string[]}} Axis
 * @typedef {{label: string, x: number[], y: (number | null)[], low: (number | null)[],
 *   high: (number | null)[]}} StudyCurve
 * @typedef {{kind: "lines" | "points", name: string, title: string, x: Axis, y: Axis,
 *   series: StudyCurve[], marks: {label: string, x: number}[]}} CurvePlot
 * @typedef {{kind: "heat", name: string, title: string, x: Axis, y: Axis, value: Axis,
 *   cells: (number | null)[][]}} HeatPlot
 * @typedef {{title: string, description: string, scenario: string, quick: boolean,
 *   findings: string[], table: {header: string[], rows: string[][]}, files: string[],
 *   warnings?: string[], plots: (CurvePlot | HeatPlot)[]}} Study
 */

/**
 * What a chart shows. A curve's x ascends, unless it is a trail or has only markers. NaN is a gap.
 *
 * @typedef {[number, number]} Interval
 * @typedef {"dot" | "circle" | "ring" | "square" | "cross" | "star"} Marker
 * @typedef {{label: string, colour: string, x: number[], y: number[], dash?: number[],
 *   style?: "line" | "trail" | "markers", marker?: Marker, low?: number[], high?: number[],
 *   unmeasured?: boolean[]}} Curve
 * @typedef {{label: string, colour: string, from: number, to: number, hatched?: boolean}} Band
 * @typedef {{label: string, at: number, minor?: boolean}} Rule
 * @typedef {{name: string, title: string, x: Axis, y: Axis, curves: Curve[], bands?: Band[],
 *   marks?: Rule[], levels?: Rule[], height?: number, link?: import("./zoom.js").Zoom,
 *   snap?: (x: number) => number,
 *   describe?: (x: number) => string, pick?: (x: number) => void}} ChartSpec
 */

export {};
