/**
 * What the readers of binary files share: bounded reads, fields, and samples laid out in records.
 */
package org.eegflow.formats.internal.binary;
