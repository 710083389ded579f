import { TextField } from '../../http/input/fields';
import { SearchQuery, TEXT_FILTER } from '../../http/lists/filters';

export class SessionQuery extends SearchQuery {
  @TextField(TEXT_FILTER) method?: string;
  @TextField(TEXT_FILTER) userAgent?: string;
  @TextField(TEXT_FILTER) platform?: string;
  @TextField(TEXT_FILTER) version?: string;
}
