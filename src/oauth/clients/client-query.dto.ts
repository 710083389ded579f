import { TextField } from '../../http/input/fields';
import { SearchQuery, TEXT_FILTER } from '../../http/lists/filters';

export class ClientQuery extends SearchQuery {
  @TextField(TEXT_FILTER) name?: string;
}
