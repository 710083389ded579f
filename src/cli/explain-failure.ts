import { isDatabaseOutage } from '../platform/database/database-errors';
import { errorCode, OperatorError, rootMessage } from '../platform/errors/operator-error';
import { clearProgress } from './progress';

/** Says what a failure has left behind. Only a fault of our own keeps its stack. */
export function explainFailure(consequence: string): (error: unknown) => never {
  return (error) => {
    clearProgress();
    const isOutside =
      error instanceof OperatorError || (error as Error).cause || errorCode(error) || isDatabaseOutage(error);
    throw isOutside ? new OperatorError(`${rootMessage(error)}\n${consequence}`) : error;
  };
}
