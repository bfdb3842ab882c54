/** The folders and sidecars of a BIDS data set. Its samples lie in other formats. */
package org.eegflow.formats.internal.bids;
