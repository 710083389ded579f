import { TextField } from '../../http/input/fields';
import { SearchQuery, TEXT_FILTER } from '../../http/lists/filters';

export class IdentityQuery extends SearchQuery {
  @TextField(TEXT_FILTER) provider?: string;
  @TextField(TEXT_FILTER) appId?: string;
}
