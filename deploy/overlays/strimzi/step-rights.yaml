# What every service that runs steps needs. It checks at its start that all topics exist, follows
# cancellations, may publish any kind of result, and sends a recording wherever its recipe leads.
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg., patternType: prefix}, operations: [Describe]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.requests}, operations: [Read, Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.stage., patternType: prefix}, operations: [Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.recordings}, operations: [Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.epochs}, operations: [Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.metrics}, operations: [Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.spectrograms}, operations: [Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.attachments}, operations: [Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.audit}, operations: [Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.jobs}, operations: [Write]}}
- {op: add, path: /spec/authorization/acls/-, value: {resource: {type: topic, name: eeg.dead-letters}, operations: [Write]}}
