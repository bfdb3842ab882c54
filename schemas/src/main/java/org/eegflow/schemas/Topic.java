package org.eegflow.schemas;

import java.util.Locale;
import org.apache.avro.specific.SpecificRecord;
import org.eegflow.avro.AttachmentRecord;
import org.eegflow.avro.AuditRecord;
import org.eegflow.avro.DeadLetter;
import org.eegflow.avro.EpochRecord;
import org.eegflow.avro.FeedRecord;
import org.eegflow.avro.JobStatus;
import org.eegflow.avro.MetricsRecord;
import org.eegflow.avro.RecordingRecord;
import org.eegflow.avro.RequestRecord;
import org.eegflow.avro.ReviewDecision;
import org.eegflow.avro.SpectrogramRecord;
import org.eegflow.avro.SubmissionRecord;

/** The topics that outside programs write to and read from, and the record that each carries. */
public enum Topic {
  SUBMISSIONS(SubmissionRecord.class),
  FEEDS(FeedRecord.class),
  REVIEWS(ReviewDecision.class),
  RECORDINGS(RecordingRecord.class),
  EPOCHS(EpochRecord.class),
  METRICS(MetricsRecord.class),
  SPECTROGRAMS(SpectrogramRecord.class),
  ATTACHMENTS(AttachmentRecord.class),
  AUDIT(AuditRecord.class),
  JOBS(JobStatus.class),
  REQUESTS(RequestRecord.class),
  DEAD_LETTERS(DeadLetter.class);

  public static final String DEFAULT_PREFIX = "eeg.";

  private final Class<? extends SpecificRecord> type;

  Topic(Class<? extends SpecificRecord> type) {
    this.type = type;
  }

  public Class<? extends SpecificRecord> type() {
    return type;
  }

  /** The topic's name: {@code eeg.dead-letters}. */
  public String withPrefix(String prefix) {
    return prefix + name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
