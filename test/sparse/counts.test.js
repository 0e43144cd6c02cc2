import { cpuContext } from '../support/contexts.js';
import { ROW_ORDER, testPublishedCounts } from './published-counts.js';

testPublishedCounts(cpuContext, 'f64', ROW_ORDER);
