/** The two ends of one step of the engine. It is a record so that passing it boxes no number. */
export interface StepTime {
  /** The inputs are known up to this instant. */
  inputS: number;
  /** The outputs are about to be committed up to this one, so a change takes effect here. */
  horizonS: number;
}
