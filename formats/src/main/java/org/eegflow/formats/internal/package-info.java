/**
 * What the readers and writers share; the readers lie in the packages below. Not part of the
 * supported interface.
 */
package org.eegflow.formats.internal;
