import { TextField } from '../../http/input/fields';
import { SearchQuery, TEXT_FILTER } from '../../http/lists/filters';

export class ApiKeyQuery extends SearchQuery {
  @TextField(TEXT_FILTER) name?: string;
  @TextField(TEXT_FILTER) prefix?: string;
}
