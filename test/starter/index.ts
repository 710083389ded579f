import { gather } from '../support/gather';

gather(__dirname);
