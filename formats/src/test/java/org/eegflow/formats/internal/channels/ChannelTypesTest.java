package org.eegflow.formats.internal.channels;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.eegflow.dsp.internal.sites.Lead;
import org.eegflow.dsp.signal.Channel;
import org.eegflow.dsp.signal.ChannelType;
import org.eegflow.dsp.signal.Labels;
import org.eegflow.dsp.signal.ReferenceState;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChannelTypesTest {
  private static final String SCALP = "Fp1,Fp2,F3,F4,C3,C4,P3,P4";

  /** Each is a label, then after @ its unit, rate and range where they are not uV, 256 and 6000. */
  private static List<Finding> types(String channels) {
    return ChannelTypes.of(
        Stream.of(channels.split(",", -1))
            .map(text -> (text + (text.contains("@") ? "" : "@uV 256 6000")).split("@", -1))
            .map(
                parts -> {
                  String[] facts = parts[1].split(" ", -1);
                  return Clues.of(parts[0], facts[0], Double.parseDouble(facts[1]))
                      .withRange(Double.parseDouble(facts[2]));
                })
            .toList());
  }

  /** The initial of each type, E for EEG, O for EOG, C for ECG, M, T and x; a guess gains a ?. */
  private static String initials(List<Finding> findings) {
    return findings.stream()
        .map(
            one ->
                "EOCMTx".charAt(List.of(ChannelType.values()).indexOf(one.type()))
                    + (one.guessed() ? "?" : ""))
        .collect(joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      EEG LOC-REF,ROC,EEG LUC-REF,EEG RLC-REF,HEO,VEOGu,LO1,IO2,Left Eye,EOG(L),LEOG   | OOOOOOOOOOO
      E1-M2,E2:M1,E1M2                                                                  | OOO
      EEG EKG1-REF,ECGL,ECG II,Chin1-Chin2,LAT1,RLeg,EMGright                           | CCCMMMM
      STI 014,Status@Boolean 256 1,Patient Event                                        | TTT
      POL DC01,POL E,POL $A1,POL TECH,X1,EXG3,PG1,BIP1,GND,REF_EEG,-,--0,unused         | xxxxxxxxxxxxx
      Pleth,PR,OSAT,SpO2,ICP,ABP,EEG RESP1-REF,PHOTIC-REF,IBI,SUPPR,VNS,Snore,aEEG C3   | xxxxxxxxxxxxx
      AF3_theta,CQ_AF3,Accel X,Cz@degC 256 1,O2@ 1 100,EEG A2-A1                        | xxxxxx
      POL T1,EEG SP1-REF,C3P,CB2,M1,C3:A2,Fz-G2,TP10.,FT9-AVG,Cz@ 256 10,EEG(sec)       | EEEEEEEEEEE
      LAT1,LAT2,LAT3,LAT4,POL RH1,POL RH2,POL RH3,POL RH4,E20                           | EEEEEEEEE
      EEG 28-REF,Ch20,C127,C128                                                         | x?x?x?x?
      Foo,Bar@mV 256 6000,Baz@uV 512 6000,Qux@uV 256 500000,Quux@uV 256 NaN,Slow@ 10 1  | E?x?x?x?x?x
      """)
  void besideAScalpMontage(String channels, String wanted) {
    assertThat(initials(types(SCALP + "," + channels))).isEqualTo("E".repeat(8) + wanted);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1,2,3,ECG,Vox@mV 1024 10                                      | E?E?E?Cx?
      ,,                                                            | E?E?E?
      EEG 001,EEG 002,Ch3                                           | EEE?
      E1,E2,E3,E4,Cz                                                | EEEEE
      A1,A2,A3,A4,EXG1                                              | EEEEx
      EXG1,EXG2                                                     | E?E?
      A1-A2,A2-A3,A3-A4,A4-A5                                       | EEEE
      EEG,H.R.@ 1 500,NEW AIR@ 10 250,OX stat@ 1 6                  | Exxx
      Fz@ADU 256 1,Cz@ADU 256 1,Pz@kOhm 256 1                       | E?E?x
      """)
  void withoutOne(String channels, String wanted) {
    assertThat(initials(types(channels))).isEqualTo(wanted);
  }

  @ParameterizedTest
  @CsvSource({
    "X1,eeg,'',EEG",
    "ECG,eeg,'',ECG",
    "DC1,seeg,'',EEG",
    "Fp1,veog,'',EOG",
    "X1,'',ECG electrode,ECG",
    "Foo,'',Thermistor,OTHER",
    "Fp1,'',ECG paste,EEG"
  })
  void aStatedTypeOutranksTheLabelUnlessItIsWhatConvertersWriteForAll(
      String label, String stated, String sensor, ChannelType type) {
    Clues clues =
        Clues.of(label, "uV", 256).withStated(Clues.Stated.of(stated, "it")).withSensor(sensor);
    assertThat(ChannelTypes.of(List.of(Clues.of("Cz", "uV", 256), clues)).get(1).type())
        .isEqualTo(type);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      Fp1-G2,C3:Ref,O1_cg           | COMMON   | 3
      C3-M2,C4-M1,O1A2              | COMMON   | 3
      Fp1-Cz,O1-Cz                  | CHANNELS | 2
      FP1-F7,F7-T7,T8-P8-0          | BIPOLAR  | 0
      LA1-2,LA2-LA3                 | BIPOLAR  | 0
      A1,A2,A3,A4,C1,C2,C17,C18     | COMMON   | 0
      Fp1,Fz,Cz,C3,C4,C127,C128     | COMMON   | 5
      Fp1,Fz,Cz,A1,A2,A3,A4         | COMMON   | 3
      """)
  void labelsTellTheReferenceAndWhichChannelsLieAtTheirSites(
      String labels, ReferenceState.Kind kind, int placed) {
    List<Channel> channels =
        Stream.of(labels.split(",", -1)).map(Labels::tidy).map(Channel::eeg).toList();
    assertThat(Lead.referenceOf(channels).kind()).isEqualTo(kind);
    assertThat(Placement.placed(channels, Map.of()))
        .filteredOn(c -> c.position() != null)
        .hasSize(placed);
  }
}
