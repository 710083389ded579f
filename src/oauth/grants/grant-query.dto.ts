import { TextField } from '../../http/input/fields';
import { SearchQuery, TEXT_FILTER } from '../../http/lists/filters';

export class GrantQuery extends SearchQuery {
  @TextField(TEXT_FILTER) clientName?: string;
}
