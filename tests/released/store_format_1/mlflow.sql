BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('f4a9b2c7d1e6');
CREATE TABLE "assessments" (
	assessment_id VARCHAR(50) NOT NULL, 
	trace_id VARCHAR(50) NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	assessment_type VARCHAR(20) NOT NULL, 
	value TEXT NOT NULL, 
	error TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	source_type VARCHAR(50) NOT NULL, 
	source_id VARCHAR(250), 
	run_id VARCHAR(32), 
	span_id VARCHAR(50), 
	rationale TEXT, 
	overrides VARCHAR(50), 
	valid BOOLEAN NOT NULL, 
	assessment_metadata TEXT, 
	experiment_id INTEGER, 
	trace_timestamp_ms BIGINT, 
	aggregate_value FLOAT, 
	is_numeric_value BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT assessments_pk PRIMARY KEY (assessment_id), 
	CONSTRAINT fk_assessments_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE budget_policies (
	budget_policy_id VARCHAR(36) NOT NULL, 
	budget_unit VARCHAR(32) NOT NULL, 
	budget_amount FLOAT NOT NULL, 
	duration_unit VARCHAR(32) NOT NULL, 
	duration_value INTEGER NOT NULL, 
	target_scope VARCHAR(32) NOT NULL, 
	budget_action VARCHAR(32) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, target_value VARCHAR(255), 
	CONSTRAINT budget_policies_pk PRIMARY KEY (budget_policy_id)
);
CREATE TABLE "datasets" (
	dataset_uuid VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	digest VARCHAR(36) NOT NULL, 
	dataset_source_type VARCHAR(36) NOT NULL, 
	dataset_source TEXT NOT NULL, 
	dataset_schema TEXT, 
	dataset_profile TEXT, 
	CONSTRAINT dataset_pk PRIMARY KEY (experiment_id, name, digest), 
	CONSTRAINT fk_datasets_experiment_id_experiments FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_bindings (
	endpoint_id VARCHAR(36) NOT NULL, 
	resource_type VARCHAR(50) NOT NULL, 
	resource_id VARCHAR(255) NOT NULL, 
	created_at BIGINT NOT NULL, 
	created_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), display_name VARCHAR(255), 
	CONSTRAINT endpoint_bindings_pk PRIMARY KEY (endpoint_id, resource_type, resource_id), 
	CONSTRAINT fk_endpoint_bindings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_model_mappings (
	mapping_id VARCHAR(36) NOT NULL, 
	endpoint_id VARCHAR(36) NOT NULL, 
	model_definition_id VARCHAR(36) NOT NULL, 
	weight FLOAT NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, linkage_type VARCHAR(64) DEFAULT 'PRIMARY' NOT NULL, fallback_order INTEGER, 
	CONSTRAINT endpoint_model_mappings_pk PRIMARY KEY (mapping_id), 
	CONSTRAINT fk_endpoint_model_mappings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_endpoint_model_mappings_model_definition_id FOREIGN KEY(model_definition_id) REFERENCES model_definitions (model_definition_id)
);
CREATE TABLE endpoint_tags (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	endpoint_id VARCHAR(36) NOT NULL, 
	CONSTRAINT endpoint_tag_pk PRIMARY KEY ("key", endpoint_id), 
	CONSTRAINT fk_endpoint_tags_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE "endpoints" (
	endpoint_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	routing_strategy VARCHAR(64), 
	fallback_config_json TEXT, 
	experiment_id INTEGER, 
	usage_tracking BOOLEAN DEFAULT '0' NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT endpoints_pk PRIMARY KEY (endpoint_id), 
	CONSTRAINT fk_endpoints_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE SET NULL, 
	CONSTRAINT uq_endpoints_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE entity_associations (
	association_id VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, 
	created_time BIGINT, 
	CONSTRAINT entity_associations_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE "evaluation_dataset_records" (
	dataset_record_id VARCHAR(36) NOT NULL, 
	dataset_id VARCHAR(36) NOT NULL, 
	inputs JSON NOT NULL, 
	expectations JSON, 
	tags JSON, 
	source JSON, 
	source_id VARCHAR(36), 
	source_type VARCHAR(255), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	input_hash VARCHAR(64) NOT NULL, outputs JSON, 
	CONSTRAINT evaluation_dataset_records_pk PRIMARY KEY (dataset_record_id), 
	CONSTRAINT fk_evaluation_dataset_records_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE, 
	CONSTRAINT unique_dataset_input UNIQUE (dataset_id, input_hash)
);
CREATE TABLE evaluation_dataset_tags (
	dataset_id VARCHAR(36) NOT NULL, 
	"key" VARCHAR(255) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT evaluation_dataset_tags_pk PRIMARY KEY (dataset_id, "key"), 
	CONSTRAINT fk_evaluation_dataset_tags_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE
);
CREATE TABLE "evaluation_datasets" (
	dataset_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	schema TEXT, 
	profile TEXT, 
	digest VARCHAR(64), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT evaluation_datasets_pk PRIMARY KEY (dataset_id)
);
CREATE TABLE "experiment_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	experiment_id INTEGER NOT NULL, 
	CONSTRAINT experiment_tag_pk PRIMARY KEY ("key", experiment_id), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
INSERT INTO "experiment_tags" VALUES('deblend_bench.format','1',1);
INSERT INTO "experiment_tags" VALUES('deblend_bench.format','1',2);
INSERT INTO "experiment_tags" VALUES('deblend_bench.format','1',3);
CREATE TABLE "experiments" (
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	artifact_location VARCHAR(256), 
	lifecycle_stage VARCHAR(32), 
	creation_time BIGINT, 
	last_update_time BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT experiment_pk PRIMARY KEY (experiment_id), 
	CONSTRAINT experiments_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT uq_experiments_workspace_name UNIQUE (workspace, name)
);
INSERT INTO "experiments" VALUES(0,'Default','/where/it/was/mlruns/0','active',1797909656048,1797909656048,'default');
INSERT INTO "experiments" VALUES(1,'map','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2','active',1797909656062,1797909656062,'default');
INSERT INTO "experiments" VALUES(2,'two words','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7','active',1797909690613,1797909690613,'default');
INSERT INTO "experiments" VALUES(3,'deblend','file:///where/it/was/results/mlartifacts/0a695b787369bdf651f0','active',1797909728867,1797909728867,'default');
CREATE TABLE guardrail_configs (
	endpoint_id VARCHAR(36) NOT NULL, 
	guardrail_id VARCHAR(36) NOT NULL, 
	execution_order INTEGER, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrail_configs_pk PRIMARY KEY (endpoint_id, guardrail_id), 
	CONSTRAINT fk_guardrail_configs_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_guardrail_configs_guardrail_id FOREIGN KEY(guardrail_id) REFERENCES guardrails (guardrail_id) ON DELETE CASCADE
);
CREATE TABLE guardrails (
	guardrail_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	stage VARCHAR(32) NOT NULL, 
	action VARCHAR(32) NOT NULL, 
	action_endpoint_id VARCHAR(36), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrails_pk PRIMARY KEY (guardrail_id), 
	CONSTRAINT fk_guardrails_scorer_version FOREIGN KEY(scorer_id, scorer_version) REFERENCES scorer_versions (scorer_id, scorer_version), 
	CONSTRAINT fk_guardrails_action_endpoint_id FOREIGN KEY(action_endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE SET NULL
);
CREATE TABLE input_tags (
	input_uuid VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	value VARCHAR(500) NOT NULL, 
	CONSTRAINT input_tags_pk PRIMARY KEY (input_uuid, name)
);
CREATE TABLE inputs (
	input_uuid VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, step BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT inputs_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE issue_categories (
	issue_id VARCHAR(36) NOT NULL, 
	category_hash VARCHAR(64) NOT NULL, 
	category TEXT NOT NULL, 
	CONSTRAINT issue_categories_pk PRIMARY KEY (issue_id, category_hash), 
	CONSTRAINT fk_issue_categories_issue_id FOREIGN KEY(issue_id) REFERENCES issues (issue_id) ON DELETE CASCADE
);
CREATE TABLE issues (
	issue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	description TEXT NOT NULL, 
	status VARCHAR(50) NOT NULL, 
	severity VARCHAR(50), 
	root_causes TEXT, 
	source_run_id VARCHAR(32), 
	categories TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	created_by VARCHAR(255), last_seen_timestamp BIGINT, last_updated_by VARCHAR(255), metadata TEXT, 
	CONSTRAINT issues_pk PRIMARY KEY (issue_id), 
	CONSTRAINT fk_issues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT fk_issues_source_run_id FOREIGN KEY(source_run_id) REFERENCES runs (run_uuid) ON DELETE SET NULL
);
CREATE TABLE job_locks (
	lock_key VARCHAR(255) NOT NULL, 
	job_id VARCHAR(36) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	CONSTRAINT job_locks_pk PRIMARY KEY (lock_key), 
	CONSTRAINT fk_job_locks_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
CREATE TABLE "jobs" (
	id VARCHAR(36) NOT NULL, 
	creation_time BIGINT NOT NULL, 
	job_name VARCHAR(500) NOT NULL, 
	params TEXT NOT NULL, 
	timeout FLOAT, 
	status INTEGER NOT NULL, 
	result TEXT, 
	retry_count INTEGER NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, status_details JSON, creator VARCHAR(255), executor_backend VARCHAR(255), lease_expires_at BIGINT, status_message TEXT, progress JSON, progress_updated_at BIGINT, token_hash VARCHAR(64), scoped_permissions JSON, next_attempt_at BIGINT, 
	CONSTRAINT jobs_pk PRIMARY KEY (id)
);
CREATE TABLE label_schemas (
	schema_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	type VARCHAR(16) NOT NULL, 
	instruction TEXT, 
	enable_comment BOOLEAN DEFAULT '0' NOT NULL, 
	input_type VARCHAR(32) NOT NULL, 
	input_config TEXT NOT NULL, 
	created_by VARCHAR(255), 
	created_time BIGINT NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	is_default BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT label_schemas_pk PRIMARY KEY (schema_id), 
	CONSTRAINT fk_label_schemas_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_label_schemas_exp_name UNIQUE (experiment_id, name)
);
CREATE TABLE "latest_metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT, 
	step BIGINT NOT NULL, 
	is_nan BOOLEAN NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT latest_metric_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "latest_metrics" VALUES('q_recorded_db',3.96175438250527,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',3.41179776146556745786e+00,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-0.450252752380041,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('leakage_db',-7.25958916859626413042e+00,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',-2.41949049192545256881e-01,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('gain_db',4.20370343169781524039e+00,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.135168,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',2.06345907945182105436e+00,1797909672920,0,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('q_db',3.96175438250527,1797909672920,4,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('misfit',3.00230470463112159018e-02,1797909672920,4,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('seconds',3.67788899995957763167e-03,1797909672920,4,0,'5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',5.22315114209819952861e+00,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',4.59892608415175541125e+00,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-0.584612481745853,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('leakage_db',-9.20142676286525,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',-2.41949049192545256881e-01,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('gain_db',5.46510019129074464672e+00,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.1024,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',2.06345907945182105436e+00,1797909672982,0,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('q_db',5.22315114209819952861e+00,1797909672982,4,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('misfit',1.52138528477423727591e-02,1797909672982,4,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('seconds',4.60274299996399349765e-03,1797909672982,4,0,'d44bd9424b8046629dda6fba32708ead');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',1.69788911386439478334e+00,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',1.15107618917668430569e+00,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-2.3095628452228464944e+00,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('leakage_db',-4.3273633182158217636e+00,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',-4.34266325356277782532e+00,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('gain_db',6.04055236742717305276e+00,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.1024,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',4.12691815890364210872e+00,1797909673011,0,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('q_db',1.69788911386439478334e+00,1797909673011,4,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('misfit',2.67293764646068625345e-02,1797909673011,4,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('seconds',0.0043843919999631,1797909673011,4,0,'5dcb5651820342aba7c50793c226039c');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',1.98132857395327688365e+00,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',1.37271072349870904005e+00,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-1.81529272339992031604e+00,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('leakage_db',-5.17895659885178893944e+00,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',-4.34266325356277782532e+00,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('gain_db',6.32399182751605515306e+00,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.114688,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',4.12691815890364210872e+00,1797909673041,0,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('q_db',1.98132857395327688365e+00,1797909673041,4,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('misfit',1.22671368042255885671e-02,1797909673041,4,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('seconds',4.65218599993022507987e-03,1797909673041,4,0,'ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',3.77175521725113682691e+00,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',3.17315280053111115066e+00,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-3.57808132862492378478e+00,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('leakage_db',-7.79174505121794425122e+00,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',0.407210344573928,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('gain_db',3.3645448726772086978e+00,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.114688,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',2.00780685301783456964e+00,1797909673075,0,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('q_db',3.77175521725113682691e+00,1797909673075,4,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('misfit',2.51179123603191382929e-02,1797909673075,4,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('seconds',4.73263600002837847569e-03,1797909673075,4,0,'42456398799247f4a8c848b72ca01c7d');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',4.6498849459243629667e+00,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',3.93598833482474219636e+00,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-2.95684052616903114696e+00,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('leakage_db',-9.88444121234512174112e+00,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',0.407210344573928,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('gain_db',4.24267460135043528168e+00,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.114688,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',2.00780685301783456964e+00,1797909673121,0,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('q_db',4.6498849459243629667e+00,1797909673121,4,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('misfit',1.30388166289159088823e-02,1797909673121,4,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('seconds',8.09861899995212297653e-03,1797909673121,4,0,'060a56765e2a45258b5d2f022a30f252');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',1.88436733534704536907e+00,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',1.46645736205037846566e+00,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-2.80626504939919,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('leakage_db',-3.62496684707809713188e+00,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',-4.30042455502236542486e+00,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('gain_db',6.18479189036941079393e+00,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.114688,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',4.01561370603566913928e+00,1797909673147,0,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('q_db',1.88436733534704536907e+00,1797909673147,4,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('misfit',2.99069589693274975883e-02,1797909673147,4,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('seconds',4.48365899995906147523e-03,1797909673147,4,0,'9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',1.98853064048777605776e+00,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',1.61672151075023,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-2.53604607982699814527e+00,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('leakage_db',-4.02306903380762914679e+00,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',-4.30042455502236542486e+00,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('gain_db',6.28895519551014103853e+00,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.114688,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',4.01561370603566913928e+00,1797909673173,0,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('q_db',1.98853064048777605776e+00,1797909673173,4,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('misfit',9.95303831816668309329e-03,1797909673173,4,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('seconds',4.45772900002339156344e-03,1797909673173,4,0,'513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',7.08341839954623631037e-01,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('q_missing_db',0.0,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('q_source_1_db',2.68143321869763173737e+00,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('q_source_2_db',-1.40811153453448945072e+00,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',4.65889081173800234658e-01,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-6.71499286101692760553e+00,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('leakage_db',-1.46132128927138396079e+01,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',5.21648993587551346173e-01,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('gain_db',0.0,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.008192,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('iterations',1.0,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',1.12502621172513861402e+00,1797909694047,0,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('q_db',5.21648993587551346173e-01,1797909694047,1,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('misfit',9.20326567894218183774e-01,1797909694047,1,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('seconds',1.41886999983853456797e-04,1797909694047,1,0,'4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',4.7826694292935734154e+00,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('q_missing_db',3.92861423621175376297e-01,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('q_source_1_db',4.96645653560332434039e+00,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('q_source_2_db',1.53725989567454091044e+00,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',3.20916092474753,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',4.59631321596606391699e-03,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('leakage_db',-7.54213947617864,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',5.21648993587551346173e-01,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('gain_db',2.697495993091183486e+00,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.446464,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',1.12502621172513861402e+00,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('note_estimated_noise_db',1.43541082069061417311e+02,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('note_window_samples',36.0,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('note_window_dimensions',2.0,1797909697156,0,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('q_db',3.21914498667873472115e+00,1797909697156,4,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('misfit',3.96864454864146384838e-02,1797909697156,4,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('seconds',1.5578216999983851565e-02,1797909697156,4,0,'b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',1.84937221975426036024e+00,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('q_missing_db',0.0,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('q_source_1_db',1.50424266579989307501e+00,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('q_source_2_db',1.06569215884414747463e+00,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',1.11673551148678629196e+00,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-6.71491900840600841604e+00,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('leakage_db',-1.12092740278114444407e+01,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',1.31821314486591045778e+00,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('gain_db',0.0,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.02048,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('iterations',1.0,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',9.72715942701834146433e-01,1797909710587,0,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('q_db',1.31821314486591045778e+00,1797909710587,1,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('misfit',8.33393092900431176062e-01,1797909710587,1,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('seconds',1.19324999957370891934e-04,1797909710587,1,0,'f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "latest_metrics" VALUES('q_recorded_db',7.34340408121173204847e+00,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('q_missing_db',5.43364978032768841664e-01,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('q_source_1_db',3.08426228536408331137e+00,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('q_source_2_db',7.93041508442747478113e+00,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('q_balanced_db',4.44284980430233211734e+00,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('q_worst_shot_db',-1.35673086175060797486e+00,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('leakage_db',-1.03252194915281307889e+01,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('q_pseudo_db',1.31821314486591045778e+00,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('gain_db',3.17433266955180481971e+00,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('peak_mb',0.446464,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('iterations',4.0,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('ratio_achieved',9.72715942701834146433e-01,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('note_estimated_noise_db',1.43827842919022344863e+02,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('note_window_samples',36.0,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('note_window_dimensions',2.0,1797909710815,0,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('q_db',4.4925458144177152775e+00,1797909710815,4,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('misfit',4.03442448659830227297e-02,1797909710815,4,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('seconds',1.69480550000002949673e-02,1797909710815,4,0,'c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "latest_metrics" VALUES('misfit',5.27662619095932372559e-01,1797909728888,0,0,'5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "latest_metrics" VALUES('seconds',8.42564409999965846509e-01,1797909728888,0,0,'5804b48315594b6ab0d55785af8ed25a');
CREATE TABLE logged_model_metrics (
	model_id VARCHAR(36) NOT NULL, 
	metric_name VARCHAR(500) NOT NULL, 
	metric_timestamp_ms BIGINT NOT NULL, 
	metric_step BIGINT NOT NULL, 
	metric_value FLOAT, 
	experiment_id INTEGER NOT NULL, 
	run_id VARCHAR(32) NOT NULL, 
	dataset_uuid VARCHAR(36), 
	dataset_name VARCHAR(500), 
	dataset_digest VARCHAR(36), 
	CONSTRAINT logged_model_metrics_pk PRIMARY KEY (model_id, metric_name, metric_timestamp_ms, metric_step, run_id), 
	CONSTRAINT fk_logged_model_metrics_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_metrics_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE, 
	CONSTRAINT fk_logged_model_metrics_run_id FOREIGN KEY(run_id) REFERENCES runs (run_uuid) ON DELETE CASCADE
);
CREATE TABLE logged_model_params (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	param_key VARCHAR(255) NOT NULL, 
	param_value TEXT NOT NULL, 
	CONSTRAINT logged_model_params_pk PRIMARY KEY (model_id, param_key), 
	CONSTRAINT fk_logged_model_params_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_params_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_model_tags (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	tag_key VARCHAR(255) NOT NULL, 
	tag_value TEXT NOT NULL, 
	CONSTRAINT logged_model_tags_pk PRIMARY KEY (model_id, tag_key), 
	CONSTRAINT fk_logged_model_tags_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_tags_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_models (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	artifact_location VARCHAR(1000) NOT NULL, 
	creation_timestamp_ms BIGINT NOT NULL, 
	last_updated_timestamp_ms BIGINT NOT NULL, 
	status INTEGER NOT NULL, 
	lifecycle_stage VARCHAR(32), 
	model_type VARCHAR(500), 
	source_run_id VARCHAR(32), 
	status_message VARCHAR(1000), 
	CONSTRAINT logged_models_pk PRIMARY KEY (model_id), 
	CONSTRAINT logged_models_lifecycle_stage_check CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT fk_logged_models_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE mcp_access_endpoints (
	id VARCHAR(36) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	server_name VARCHAR(256) NOT NULL, 
	server_version VARCHAR(128), 
	server_alias VARCHAR(256), 
	url VARCHAR(2048) NOT NULL, 
	transport_type VARCHAR(32) DEFAULT 'streamable-http' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_access_endpoints_pk PRIMARY KEY (id), 
	CONSTRAINT mcp_access_endpoints_server_fkey FOREIGN KEY(workspace, server_name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	CONSTRAINT mcp_server_aliases_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT mcp_server_aliases_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_tags_pk PRIMARY KEY (workspace, name, "key"), 
	CONSTRAINT mcp_server_tags_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_version_tags_pk PRIMARY KEY (workspace, name, version, "key"), 
	CONSTRAINT mcp_server_version_tags_version_fkey FOREIGN KEY(workspace, name, version) REFERENCES mcp_server_versions (workspace, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	version_major INTEGER NOT NULL, 
	version_minor INTEGER NOT NULL, 
	version_patch INTEGER NOT NULL, 
	version_prerelease_sort_key VARCHAR(512) NOT NULL, 
	server_json JSON NOT NULL, 
	status VARCHAR(20) DEFAULT 'draft' NOT NULL, 
	tools JSON, 
	source VARCHAR(512), 
	connect_options JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_server_versions_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT mcp_server_versions_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_servers (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	display_name VARCHAR(256), 
	description TEXT, 
	icons JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_servers_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE "metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	step BIGINT DEFAULT '0' NOT NULL, 
	is_nan BOOLEAN DEFAULT '0' NOT NULL, 
	CONSTRAINT metric_pk PRIMARY KEY ("key", timestamp, step, run_uuid, value, is_nan), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "metrics" VALUES('q_recorded_db',3.96175438250527,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',3.41179776146556745786e+00,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-0.450252752380041,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-7.25958916859626413042e+00,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',-2.41949049192545256881e-01,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('gain_db',4.20370343169781524039e+00,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.135168,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',2.06345907945182105436e+00,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',0,0);
INSERT INTO "metrics" VALUES('q_db',3.59969325137925721946e+00,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',1,0);
INSERT INTO "metrics" VALUES('misfit',3.04090982453048830347e-02,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',1,0);
INSERT INTO "metrics" VALUES('seconds',2.62162700005319493357e-03,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',1,0);
INSERT INTO "metrics" VALUES('q_db',3.86943355620101048231e+00,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',2,0);
INSERT INTO "metrics" VALUES('misfit',2.93280325906145680758e-02,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',2,0);
INSERT INTO "metrics" VALUES('seconds',0.0029323100000056,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',2,0);
INSERT INTO "metrics" VALUES('q_db',3.95097442412004395961e+00,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',3,0);
INSERT INTO "metrics" VALUES('misfit',2.96974133611176659142e-02,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',3,0);
INSERT INTO "metrics" VALUES('seconds',3.20905899997114829602e-03,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',3,0);
INSERT INTO "metrics" VALUES('q_db',3.96175438250527,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',4,0);
INSERT INTO "metrics" VALUES('misfit',3.00230470463112159018e-02,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',4,0);
INSERT INTO "metrics" VALUES('seconds',3.67788899995957763167e-03,1797909672920,'5868b10be7134fdd8a6d103db8c7ddaf',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',5.22315114209819952861e+00,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',4.59892608415175541125e+00,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-0.584612481745853,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-9.20142676286525,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',-2.41949049192545256881e-01,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('gain_db',5.46510019129074464672e+00,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.1024,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',2.06345907945182105436e+00,1797909672982,'d44bd9424b8046629dda6fba32708ead',0,0);
INSERT INTO "metrics" VALUES('q_db',3.59969325137925721946e+00,1797909672982,'d44bd9424b8046629dda6fba32708ead',1,0);
INSERT INTO "metrics" VALUES('misfit',3.04090982453048830347e-02,1797909672982,'d44bd9424b8046629dda6fba32708ead',1,0);
INSERT INTO "metrics" VALUES('seconds',3.40192000004435612936e-03,1797909672982,'d44bd9424b8046629dda6fba32708ead',1,0);
INSERT INTO "metrics" VALUES('q_db',3.86943355620101048231e+00,1797909672982,'d44bd9424b8046629dda6fba32708ead',2,0);
INSERT INTO "metrics" VALUES('misfit',2.93280325906145680758e-02,1797909672982,'d44bd9424b8046629dda6fba32708ead',2,0);
INSERT INTO "metrics" VALUES('seconds',3.76445000000558138708e-03,1797909672982,'d44bd9424b8046629dda6fba32708ead',2,0);
INSERT INTO "metrics" VALUES('q_db',4.4449246570699907366e+00,1797909672982,'d44bd9424b8046629dda6fba32708ead',3,0);
INSERT INTO "metrics" VALUES('misfit',2.13244031662634878077e-02,1797909672982,'d44bd9424b8046629dda6fba32708ead',3,0);
INSERT INTO "metrics" VALUES('seconds',4.14224899998316686833e-03,1797909672982,'d44bd9424b8046629dda6fba32708ead',3,0);
INSERT INTO "metrics" VALUES('q_db',5.22315114209819952861e+00,1797909672982,'d44bd9424b8046629dda6fba32708ead',4,0);
INSERT INTO "metrics" VALUES('misfit',1.52138528477423727591e-02,1797909672982,'d44bd9424b8046629dda6fba32708ead',4,0);
INSERT INTO "metrics" VALUES('seconds',4.60274299996399349765e-03,1797909672982,'d44bd9424b8046629dda6fba32708ead',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',1.69788911386439478334e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',1.15107618917668430569e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-2.3095628452228464944e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-4.3273633182158217636e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',-4.34266325356277782532e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('gain_db',6.04055236742717305276e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.1024,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',4.12691815890364210872e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',0,0);
INSERT INTO "metrics" VALUES('q_db',1.84936045828411521618e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',1,0);
INSERT INTO "metrics" VALUES('misfit',3.29361379349806873695e-02,1797909673011,'5dcb5651820342aba7c50793c226039c',1,0);
INSERT INTO "metrics" VALUES('seconds',3.29355600001690618228e-03,1797909673011,'5dcb5651820342aba7c50793c226039c',1,0);
INSERT INTO "metrics" VALUES('q_db',1.95584624368420678663e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',2,0);
INSERT INTO "metrics" VALUES('misfit',2.90776553846167386263e-02,1797909673011,'5dcb5651820342aba7c50793c226039c',2,0);
INSERT INTO "metrics" VALUES('seconds',3.60862799999495109659e-03,1797909673011,'5dcb5651820342aba7c50793c226039c',2,0);
INSERT INTO "metrics" VALUES('q_db',1.86481455737065493494e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',3,0);
INSERT INTO "metrics" VALUES('misfit',2.73712659891721839244e-02,1797909673011,'5dcb5651820342aba7c50793c226039c',3,0);
INSERT INTO "metrics" VALUES('seconds',3.94556999998485480318e-03,1797909673011,'5dcb5651820342aba7c50793c226039c',3,0);
INSERT INTO "metrics" VALUES('q_db',1.69788911386439478334e+00,1797909673011,'5dcb5651820342aba7c50793c226039c',4,0);
INSERT INTO "metrics" VALUES('misfit',2.67293764646068625345e-02,1797909673011,'5dcb5651820342aba7c50793c226039c',4,0);
INSERT INTO "metrics" VALUES('seconds',0.0043843919999631,1797909673011,'5dcb5651820342aba7c50793c226039c',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',1.98132857395327688365e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',1.37271072349870904005e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-1.81529272339992031604e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-5.17895659885178893944e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',-4.34266325356277782532e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('gain_db',6.32399182751605515306e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.114688,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',4.12691815890364210872e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',0,0);
INSERT INTO "metrics" VALUES('q_db',1.84936045828411521618e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',1,0);
INSERT INTO "metrics" VALUES('misfit',3.29361379349806873695e-02,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',1,0);
INSERT INTO "metrics" VALUES('seconds',3.33529499999940526322e-03,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',1,0);
INSERT INTO "metrics" VALUES('q_db',1.95584624368420678663e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',2,0);
INSERT INTO "metrics" VALUES('misfit',2.90776553846167386263e-02,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',2,0);
INSERT INTO "metrics" VALUES('seconds',3.68807699993567439378e-03,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',2,0);
INSERT INTO "metrics" VALUES('q_db',2.05518124710091409923e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',3,0);
INSERT INTO "metrics" VALUES('misfit',2.11907785751705712851e-02,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',3,0);
INSERT INTO "metrics" VALUES('seconds',4.11184199992931098677e-03,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',3,0);
INSERT INTO "metrics" VALUES('q_db',1.98132857395327688365e+00,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',4,0);
INSERT INTO "metrics" VALUES('misfit',1.22671368042255885671e-02,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',4,0);
INSERT INTO "metrics" VALUES('seconds',4.65218599993022507987e-03,1797909673041,'ef12bc70fd314ce0a4bab4edaed05dbe',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',3.77175521725113682691e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',3.17315280053111115066e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-3.57808132862492378478e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-7.79174505121794425122e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',0.407210344573928,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('gain_db',3.3645448726772086978e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.114688,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',2.00780685301783456964e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',0,0);
INSERT INTO "metrics" VALUES('q_db',3.95810273752413532832e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',1,0);
INSERT INTO "metrics" VALUES('misfit',2.6134800240941447047e-02,1797909673075,'42456398799247f4a8c848b72ca01c7d',1,0);
INSERT INTO "metrics" VALUES('seconds',0.00354559900000595,1797909673075,'42456398799247f4a8c848b72ca01c7d',1,0);
INSERT INTO "metrics" VALUES('q_db',4.03758757560953895904e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',2,0);
INSERT INTO "metrics" VALUES('misfit',2.48821056665925431639e-02,1797909673075,'42456398799247f4a8c848b72ca01c7d',2,0);
INSERT INTO "metrics" VALUES('seconds',3.91427099998509220313e-03,1797909673075,'42456398799247f4a8c848b72ca01c7d',2,0);
INSERT INTO "metrics" VALUES('q_db',3.91803664617599434194e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',3,0);
INSERT INTO "metrics" VALUES('misfit',2.4452002483889186124e-02,1797909673075,'42456398799247f4a8c848b72ca01c7d',3,0);
INSERT INTO "metrics" VALUES('seconds',4.30988300001899915514e-03,1797909673075,'42456398799247f4a8c848b72ca01c7d',3,0);
INSERT INTO "metrics" VALUES('q_db',3.77175521725113682691e+00,1797909673075,'42456398799247f4a8c848b72ca01c7d',4,0);
INSERT INTO "metrics" VALUES('misfit',2.51179123603191382929e-02,1797909673075,'42456398799247f4a8c848b72ca01c7d',4,0);
INSERT INTO "metrics" VALUES('seconds',4.73263600002837847569e-03,1797909673075,'42456398799247f4a8c848b72ca01c7d',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',4.6498849459243629667e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',3.93598833482474219636e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-2.95684052616903114696e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-9.88444121234512174112e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',0.407210344573928,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('gain_db',4.24267460135043528168e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.114688,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',2.00780685301783456964e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',0,0);
INSERT INTO "metrics" VALUES('q_db',3.95810273752413532832e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',1,0);
INSERT INTO "metrics" VALUES('misfit',2.6134800240941447047e-02,1797909673121,'060a56765e2a45258b5d2f022a30f252',1,0);
INSERT INTO "metrics" VALUES('seconds',6.82949800000187678961e-03,1797909673121,'060a56765e2a45258b5d2f022a30f252',1,0);
INSERT INTO "metrics" VALUES('q_db',4.03758757560953895904e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',2,0);
INSERT INTO "metrics" VALUES('misfit',2.48821056665925431639e-02,1797909673121,'060a56765e2a45258b5d2f022a30f252',2,0);
INSERT INTO "metrics" VALUES('seconds',7.20568399992771446704e-03,1797909673121,'060a56765e2a45258b5d2f022a30f252',2,0);
INSERT INTO "metrics" VALUES('q_db',4.30087972964841380729e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',3,0);
INSERT INTO "metrics" VALUES('misfit',1.96747226986788634195e-02,1797909673121,'060a56765e2a45258b5d2f022a30f252',3,0);
INSERT INTO "metrics" VALUES('seconds',7.61724599999524798477e-03,1797909673121,'060a56765e2a45258b5d2f022a30f252',3,0);
INSERT INTO "metrics" VALUES('q_db',4.6498849459243629667e+00,1797909673121,'060a56765e2a45258b5d2f022a30f252',4,0);
INSERT INTO "metrics" VALUES('misfit',1.30388166289159088823e-02,1797909673121,'060a56765e2a45258b5d2f022a30f252',4,0);
INSERT INTO "metrics" VALUES('seconds',8.09861899995212297653e-03,1797909673121,'060a56765e2a45258b5d2f022a30f252',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',1.88436733534704536907e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',1.46645736205037846566e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-2.80626504939919,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-3.62496684707809713188e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',-4.30042455502236542486e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('gain_db',6.18479189036941079393e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.114688,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',4.01561370603566913928e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',0,0);
INSERT INTO "metrics" VALUES('q_db',1.69470134851951570453e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',1,0);
INSERT INTO "metrics" VALUES('misfit',3.71085155540149536079e-02,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',1,0);
INSERT INTO "metrics" VALUES('seconds',3.31602799997199326753e-03,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',1,0);
INSERT INTO "metrics" VALUES('q_db',1.77680016988175260017e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',2,0);
INSERT INTO "metrics" VALUES('misfit',3.11280431388578186779e-02,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',2,0);
INSERT INTO "metrics" VALUES('seconds',3.7323789999277323659e-03,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',2,0);
INSERT INTO "metrics" VALUES('q_db',1.83618375714078041482e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',3,0);
INSERT INTO "metrics" VALUES('misfit',3.02096519749736509841e-02,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',3,0);
INSERT INTO "metrics" VALUES('seconds',4.06217699992339476011e-03,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',3,0);
INSERT INTO "metrics" VALUES('q_db',1.88436733534704536907e+00,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',4,0);
INSERT INTO "metrics" VALUES('misfit',2.99069589693274975883e-02,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',4,0);
INSERT INTO "metrics" VALUES('seconds',4.48365899995906147523e-03,1797909673147,'9722c228e8d343d2b1aed6fa4ca268da',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',1.98853064048777605776e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',1.61672151075023,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-2.53604607982699814527e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-4.02306903380762914679e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',-4.30042455502236542486e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('gain_db',6.28895519551014103853e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.114688,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',4.01561370603566913928e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',0,0);
INSERT INTO "metrics" VALUES('q_db',1.69470134851951570453e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',1,0);
INSERT INTO "metrics" VALUES('misfit',3.71085155540149536079e-02,1797909673173,'513b159cebe447a4b4cf653ef97904ad',1,0);
INSERT INTO "metrics" VALUES('seconds',3.16550700000561846536e-03,1797909673173,'513b159cebe447a4b4cf653ef97904ad',1,0);
INSERT INTO "metrics" VALUES('q_db',1.77680016988175260017e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',2,0);
INSERT INTO "metrics" VALUES('misfit',3.11280431388578186779e-02,1797909673173,'513b159cebe447a4b4cf653ef97904ad',2,0);
INSERT INTO "metrics" VALUES('seconds',3.54422699996348455897e-03,1797909673173,'513b159cebe447a4b4cf653ef97904ad',2,0);
INSERT INTO "metrics" VALUES('q_db',1.9141536793752866874e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',3,0);
INSERT INTO "metrics" VALUES('misfit',1.91091036845987133352e-02,1797909673173,'513b159cebe447a4b4cf653ef97904ad',3,0);
INSERT INTO "metrics" VALUES('seconds',3.98513400000410911161e-03,1797909673173,'513b159cebe447a4b4cf653ef97904ad',3,0);
INSERT INTO "metrics" VALUES('q_db',1.98853064048777605776e+00,1797909673173,'513b159cebe447a4b4cf653ef97904ad',4,0);
INSERT INTO "metrics" VALUES('misfit',9.95303831816668309329e-03,1797909673173,'513b159cebe447a4b4cf653ef97904ad',4,0);
INSERT INTO "metrics" VALUES('seconds',4.45772900002339156344e-03,1797909673173,'513b159cebe447a4b4cf653ef97904ad',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',7.08341839954623631037e-01,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('q_missing_db',0.0,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('q_source_1_db',2.68143321869763173737e+00,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('q_source_2_db',-1.40811153453448945072e+00,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',4.65889081173800234658e-01,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-6.71499286101692760553e+00,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-1.46132128927138396079e+01,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',5.21648993587551346173e-01,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('gain_db',0.0,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.008192,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('iterations',1.0,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',1.12502621172513861402e+00,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',0,0);
INSERT INTO "metrics" VALUES('q_db',5.21648993587551346173e-01,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',1,0);
INSERT INTO "metrics" VALUES('misfit',9.20326567894218183774e-01,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',1,0);
INSERT INTO "metrics" VALUES('seconds',1.41886999983853456797e-04,1797909694047,'4cfd0861789d4c90a72792365f1e7fc1',1,0);
INSERT INTO "metrics" VALUES('q_recorded_db',4.7826694292935734154e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('q_missing_db',3.92861423621175376297e-01,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('q_source_1_db',4.96645653560332434039e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('q_source_2_db',1.53725989567454091044e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',3.20916092474753,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',4.59631321596606391699e-03,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-7.54213947617864,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',5.21648993587551346173e-01,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('gain_db',2.697495993091183486e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.446464,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',1.12502621172513861402e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('note_estimated_noise_db',1.43541082069061417311e+02,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('note_window_samples',36.0,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('note_window_dimensions',2.0,1797909697156,'b6a84b0368464c90a119b98aec3c749b',0,0);
INSERT INTO "metrics" VALUES('q_db',2.64773283460565789226e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',1,0);
INSERT INTO "metrics" VALUES('misfit',1.64946559413534504789e-01,1797909697156,'b6a84b0368464c90a119b98aec3c749b',1,0);
INSERT INTO "metrics" VALUES('seconds',6.7530959999544393213e-03,1797909697156,'b6a84b0368464c90a119b98aec3c749b',1,0);
INSERT INTO "metrics" VALUES('q_db',2.88730730545509395312e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',2,0);
INSERT INTO "metrics" VALUES('misfit',1.55402305300338938742e-01,1797909697156,'b6a84b0368464c90a119b98aec3c749b',2,0);
INSERT INTO "metrics" VALUES('seconds',9.96477000001050328137e-03,1797909697156,'b6a84b0368464c90a119b98aec3c749b',2,0);
INSERT INTO "metrics" VALUES('q_db',3.11834717951874562658e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',3,0);
INSERT INTO "metrics" VALUES('misfit',4.96838109938649713503e-02,1797909697156,'b6a84b0368464c90a119b98aec3c749b',3,0);
INSERT INTO "metrics" VALUES('seconds',1.28426460000241604575e-02,1797909697156,'b6a84b0368464c90a119b98aec3c749b',3,0);
INSERT INTO "metrics" VALUES('q_db',3.21914498667873472115e+00,1797909697156,'b6a84b0368464c90a119b98aec3c749b',4,0);
INSERT INTO "metrics" VALUES('misfit',3.96864454864146384838e-02,1797909697156,'b6a84b0368464c90a119b98aec3c749b',4,0);
INSERT INTO "metrics" VALUES('seconds',1.5578216999983851565e-02,1797909697156,'b6a84b0368464c90a119b98aec3c749b',4,0);
INSERT INTO "metrics" VALUES('q_recorded_db',1.84937221975426036024e+00,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('q_missing_db',0.0,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('q_source_1_db',1.50424266579989307501e+00,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('q_source_2_db',1.06569215884414747463e+00,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',1.11673551148678629196e+00,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-6.71491900840600841604e+00,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-1.12092740278114444407e+01,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',1.31821314486591045778e+00,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('gain_db',0.0,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.02048,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('iterations',1.0,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',9.72715942701834146433e-01,1797909710587,'f25e8f8c553843cd990fc91354f9773e',0,0);
INSERT INTO "metrics" VALUES('q_db',1.31821314486591045778e+00,1797909710587,'f25e8f8c553843cd990fc91354f9773e',1,0);
INSERT INTO "metrics" VALUES('misfit',8.33393092900431176062e-01,1797909710587,'f25e8f8c553843cd990fc91354f9773e',1,0);
INSERT INTO "metrics" VALUES('seconds',1.19324999957370891934e-04,1797909710587,'f25e8f8c553843cd990fc91354f9773e',1,0);
INSERT INTO "metrics" VALUES('q_recorded_db',7.34340408121173204847e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('q_missing_db',5.43364978032768841664e-01,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('q_source_1_db',3.08426228536408331137e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('q_source_2_db',7.93041508442747478113e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('q_balanced_db',4.44284980430233211734e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('q_worst_shot_db',-1.35673086175060797486e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('leakage_db',-1.03252194915281307889e+01,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('q_pseudo_db',1.31821314486591045778e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('gain_db',3.17433266955180481971e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('peak_mb',0.446464,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('iterations',4.0,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('ratio_achieved',9.72715942701834146433e-01,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('note_estimated_noise_db',1.43827842919022344863e+02,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('note_window_samples',36.0,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('note_window_dimensions',2.0,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',0,0);
INSERT INTO "metrics" VALUES('q_db',3.82058793597484314119e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',1,0);
INSERT INTO "metrics" VALUES('misfit',1.55268912755635674072e-01,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',1,0);
INSERT INTO "metrics" VALUES('seconds',7.50014499993767458363e-03,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',1,0);
INSERT INTO "metrics" VALUES('q_db',4.07024495274078734752e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',2,0);
INSERT INTO "metrics" VALUES('misfit',1.56199414117700274839e-01,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',2,0);
INSERT INTO "metrics" VALUES('seconds',1.04177880000406730687e-02,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',2,0);
INSERT INTO "metrics" VALUES('q_db',4.38285581375916954982e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',3,0);
INSERT INTO "metrics" VALUES('misfit',5.14572510016822748379e-02,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',3,0);
INSERT INTO "metrics" VALUES('seconds',1.33586129999798686185e-02,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',3,0);
INSERT INTO "metrics" VALUES('q_db',4.4925458144177152775e+00,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',4,0);
INSERT INTO "metrics" VALUES('misfit',4.03442448659830227297e-02,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',4,0);
INSERT INTO "metrics" VALUES('seconds',1.69480550000002949673e-02,1797909710815,'c30fcc5940864ebf83266b0dd7b3b2f9',4,0);
INSERT INTO "metrics" VALUES('misfit',5.27662619095932372559e-01,1797909728888,'5804b48315594b6ab0d55785af8ed25a',0,0);
INSERT INTO "metrics" VALUES('seconds',8.42564409999965846509e-01,1797909728888,'5804b48315594b6ab0d55785af8ed25a',0,0);
CREATE TABLE "model_definitions" (
	model_definition_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	secret_id VARCHAR(36), 
	provider VARCHAR(64) NOT NULL, 
	model_name VARCHAR(256) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_definitions_pk PRIMARY KEY (model_definition_id), 
	CONSTRAINT fk_model_definitions_secret_id FOREIGN KEY(secret_id) REFERENCES secrets (secret_id) ON DELETE SET NULL, 
	CONSTRAINT uq_model_definitions_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE "model_version_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_tag_pk PRIMARY KEY (workspace, "key", name, version), 
	CONSTRAINT fk_model_version_tags_model_versions FOREIGN KEY(workspace, name, version) REFERENCES model_versions (workspace, name, version) ON UPDATE CASCADE
);
CREATE TABLE "model_versions" (
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	user_id VARCHAR(256), 
	current_stage VARCHAR(20), 
	source VARCHAR(500), 
	run_id VARCHAR(32), 
	status VARCHAR(20), 
	status_message VARCHAR(500), 
	run_link VARCHAR(500), 
	storage_location VARCHAR(500), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT fk_model_versions_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE online_scoring_configs (
	online_scoring_config_id VARCHAR(36) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	sample_rate FLOAT NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	filter_string TEXT, 
	CONSTRAINT online_scoring_config_pk PRIMARY KEY (online_scoring_config_id), 
	CONSTRAINT fk_online_scoring_configs_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE, 
	CONSTRAINT fk_online_scoring_configs_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
CREATE TABLE "params" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000) NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT param_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "params" VALUES('seed','0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('data','linear','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('data.shots','16','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('data.samples','64','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('data.dt','0.004','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('data.spacing','20.0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('data.peak_hz','20.0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('scenario','continuous','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('scenario.missing','0.0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('scenario.gap','1','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('scenario.noise_db','None','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('scenario.ratio','2.0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('scenario.timing','jitter','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('scenario.jitter','0.5','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method','irr','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.iterations','4','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.step','0.9','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.step_rule','fold','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.momentum','0.6','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.add_residual','True','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.window_shots','18','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.window_samples','64','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.overlap','0.5','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.padding','1.5','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.band_db','60.0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.rank','1','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.first_rank','1','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.gate_db','46.0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.reducer','subspace','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.taper_shots','False','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.from_pseudo','False','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('method.seed','0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "params" VALUES('seed','0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('data','linear','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('data.shots','16','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('data.samples','64','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('data.dt','0.004','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('data.spacing','20.0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('data.peak_hz','20.0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('scenario','continuous','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('scenario.missing','0.0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('scenario.gap','1','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('scenario.noise_db','None','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('scenario.ratio','2.0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('scenario.timing','jitter','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('scenario.jitter','0.5','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method','irr','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.iterations','4','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.step','0.9','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.step_rule','fold','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.momentum','0.6','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.add_residual','True','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.window_shots','18','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.window_samples','64','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.overlap','0.5','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.padding','1.5','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.band_db','60.0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.rank','3','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.first_rank','1','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.gate_db','46.0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.reducer','subspace','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.taper_shots','False','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.from_pseudo','False','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('method.seed','0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "params" VALUES('seed','0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('data','linear','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('data.shots','16','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('data.samples','64','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('data.dt','0.004','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('data.spacing','20.0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('data.peak_hz','20.0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('scenario','continuous','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('scenario.missing','0.0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('scenario.gap','1','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('scenario.noise_db','None','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('scenario.ratio','4.0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('scenario.timing','jitter','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('scenario.jitter','0.5','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method','irr','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.iterations','4','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.step','0.9','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.step_rule','fold','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.momentum','0.6','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.add_residual','True','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.window_shots','18','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.window_samples','64','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.overlap','0.5','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.padding','1.5','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.band_db','60.0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.rank','1','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.first_rank','1','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.gate_db','46.0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.reducer','subspace','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.taper_shots','False','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.from_pseudo','False','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('method.seed','0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "params" VALUES('seed','0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('data','linear','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('data.shots','16','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('data.samples','64','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('data.dt','0.004','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('data.spacing','20.0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('data.peak_hz','20.0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('scenario','continuous','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('scenario.missing','0.0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('scenario.gap','1','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('scenario.noise_db','None','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('scenario.ratio','4.0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('scenario.timing','jitter','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('scenario.jitter','0.5','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method','irr','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.iterations','4','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.step','0.9','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.step_rule','fold','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.momentum','0.6','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.add_residual','True','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.window_shots','18','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.window_samples','64','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.overlap','0.5','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.padding','1.5','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.band_db','60.0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.rank','3','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.first_rank','1','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.gate_db','46.0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.reducer','subspace','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.taper_shots','False','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.from_pseudo','False','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('method.seed','0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "params" VALUES('seed','1','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('data','linear','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('data.shots','16','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('data.samples','64','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('data.dt','0.004','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('data.spacing','20.0','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('data.peak_hz','20.0','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('scenario','continuous','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('scenario.missing','0.0','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('scenario.gap','1','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('scenario.noise_db','None','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('scenario.ratio','2.0','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('scenario.timing','jitter','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('scenario.jitter','0.5','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method','irr','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.iterations','4','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.step','0.9','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.step_rule','fold','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.momentum','0.6','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.add_residual','True','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.window_shots','18','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.window_samples','64','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.overlap','0.5','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.padding','1.5','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.band_db','60.0','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.rank','1','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.first_rank','1','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.gate_db','46.0','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.reducer','subspace','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.taper_shots','False','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.from_pseudo','False','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('method.seed','0','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "params" VALUES('seed','1','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('data','linear','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('data.shots','16','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('data.samples','64','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('data.dt','0.004','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('data.spacing','20.0','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('data.peak_hz','20.0','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('scenario','continuous','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('scenario.missing','0.0','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('scenario.gap','1','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('scenario.noise_db','None','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('scenario.ratio','2.0','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('scenario.timing','jitter','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('scenario.jitter','0.5','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method','irr','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.iterations','4','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.step','0.9','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.step_rule','fold','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.momentum','0.6','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.add_residual','True','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.window_shots','18','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.window_samples','64','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.overlap','0.5','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.padding','1.5','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.band_db','60.0','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.rank','3','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.first_rank','1','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.gate_db','46.0','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.reducer','subspace','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.taper_shots','False','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.from_pseudo','False','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('method.seed','0','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "params" VALUES('seed','1','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('data','linear','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('data.shots','16','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('data.samples','64','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('data.dt','0.004','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('data.spacing','20.0','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('data.peak_hz','20.0','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('scenario','continuous','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('scenario.missing','0.0','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('scenario.gap','1','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('scenario.noise_db','None','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('scenario.ratio','4.0','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('scenario.timing','jitter','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('scenario.jitter','0.5','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method','irr','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.iterations','4','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.step','0.9','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.step_rule','fold','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.momentum','0.6','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.add_residual','True','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.window_shots','18','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.window_samples','64','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.overlap','0.5','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.padding','1.5','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.band_db','60.0','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.rank','1','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.first_rank','1','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.gate_db','46.0','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.reducer','subspace','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.taper_shots','False','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.from_pseudo','False','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('method.seed','0','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "params" VALUES('seed','1','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('data','linear','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('data.shots','16','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('data.samples','64','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('data.dt','0.004','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('data.spacing','20.0','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('data.peak_hz','20.0','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('scenario','continuous','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('scenario.missing','0.0','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('scenario.gap','1','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('scenario.noise_db','None','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('scenario.ratio','4.0','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('scenario.timing','jitter','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('scenario.jitter','0.5','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method','irr','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.iterations','4','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.step','0.9','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.step_rule','fold','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.momentum','0.6','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.add_residual','True','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.window_shots','18','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.window_samples','64','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.overlap','0.5','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.padding','1.5','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.band_db','60.0','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.rank','3','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.first_rank','1','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.gate_db','46.0','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.reducer','subspace','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.taper_shots','False','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.from_pseudo','False','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('method.seed','0','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "params" VALUES('seed','0','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('data','linear','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('data.shots','16','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('data.samples','64','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('data.dt','0.004','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('data.spacing','20.0','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('data.peak_hz','20.0','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('scenario','dithered','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('scenario.missing','0.2','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('scenario.gap','1','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('scenario.noise_db','None','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('scenario.min_delay','0.0','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('scenario.max_delay','0.1','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('scenario.delayed','both','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('method','pseudo','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "params" VALUES('seed','0','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('data','linear','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('data.shots','16','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('data.samples','64','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('data.dt','0.004','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('data.spacing','20.0','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('data.peak_hz','20.0','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('scenario','dithered','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('scenario.missing','0.2','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('scenario.gap','1','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('scenario.noise_db','None','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('scenario.min_delay','0.0','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('scenario.max_delay','0.1','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('scenario.delayed','both','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method','wiener','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.iterations','4','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.step','1.2','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.step_rule','fold','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.momentum','0.75','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.add_residual','False','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.first_level','0.03','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.last_level','2e-05','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.noise_weight','1.5','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.window_periods','3.0','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.window_shots','32','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('method.window_3d','32','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "params" VALUES('seed','0','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('data','linear','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('data.shots','16','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('data.samples','64','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('data.dt','0.004','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('data.spacing','20.0','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('data.peak_hz','20.0','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('scenario','dithered','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('scenario.missing','0.2','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('scenario.gap','1','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('scenario.noise_db','None','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('scenario.min_delay','0.0','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('scenario.max_delay','0.1','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('scenario.delayed','both','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method','spglr','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method.iterations','4','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method.tolerance','0.02','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method.add_residual','False','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method.rank','40','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method.first_rank','10','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method.hss_levels','0','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method.reciprocity','True','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('method.seed','0','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "params" VALUES('seed','0','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('data','linear','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('data.shots','16','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('data.samples','64','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('data.dt','0.004','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('data.spacing','20.0','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('data.peak_hz','20.0','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('scenario','dithered','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('scenario.missing','0.2','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('scenario.gap','1','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('scenario.noise_db','None','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('scenario.min_delay','0.0','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('scenario.max_delay','0.1','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('scenario.delayed','both','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('method','quits','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "params" VALUES('seed','1','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('data','linear','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('data.shots','16','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('data.samples','64','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('data.dt','0.004','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('data.spacing','20.0','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('data.peak_hz','20.0','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('scenario','dithered','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('scenario.missing','0.2','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('scenario.gap','1','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('scenario.noise_db','None','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('scenario.min_delay','0.0','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('scenario.max_delay','0.1','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('scenario.delayed','both','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('method','pseudo','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "params" VALUES('seed','1','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('data','linear','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('data.shots','16','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('data.samples','64','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('data.dt','0.004','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('data.spacing','20.0','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('data.peak_hz','20.0','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('scenario','dithered','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('scenario.missing','0.2','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('scenario.gap','1','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('scenario.noise_db','None','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('scenario.min_delay','0.0','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('scenario.max_delay','0.1','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('scenario.delayed','both','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method','wiener','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.iterations','4','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.step','1.2','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.step_rule','fold','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.momentum','0.75','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.add_residual','False','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.first_level','0.03','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.last_level','2e-05','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.noise_weight','1.5','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.window_periods','3.0','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.window_shots','32','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('method.window_3d','32','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "params" VALUES('seed','1','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('data','linear','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('data.shots','16','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('data.samples','64','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('data.dt','0.004','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('data.spacing','20.0','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('data.peak_hz','20.0','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('scenario','dithered','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('scenario.missing','0.2','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('scenario.gap','1','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('scenario.noise_db','None','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('scenario.min_delay','0.0','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('scenario.max_delay','0.1','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('scenario.delayed','both','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method','spglr','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method.iterations','4','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method.tolerance','0.02','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method.add_residual','False','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method.rank','40','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method.first_rank','10','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method.hss_levels','0','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method.reciprocity','True','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('method.seed','0','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "params" VALUES('seed','1','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('data','linear','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('data.shots','16','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('data.samples','64','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('data.dt','0.004','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('data.spacing','20.0','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('data.peak_hz','20.0','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('scenario','dithered','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('scenario.missing','0.2','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('scenario.gap','1','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('scenario.noise_db','None','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('scenario.min_delay','0.0','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('scenario.max_delay','0.1','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('scenario.delayed','both','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('method','quits','6e7766354cc54b24b3e715215a508177');
INSERT INTO "params" VALUES('method','pseudo','5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "params" VALUES('input','in.npy','5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "params" VALUES('times','t.csv','5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "params" VALUES('output','o.npy','5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "params" VALUES('dt','0.004','5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "params" VALUES('record_length','None','5804b48315594b6ab0d55785af8ed25a');
CREATE TABLE "registered_model_aliases" (
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_alias_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT fk_registered_model_aliases_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "registered_model_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_tag_pk PRIMARY KEY (workspace, "key", name), 
	CONSTRAINT fk_registered_model_tags_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE "registered_models" (
	name VARCHAR(256) NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE review_queue_items (
	queue_id VARCHAR(36) NOT NULL, 
	item_type VARCHAR(16) NOT NULL, 
	item_id VARCHAR(50) NOT NULL, 
	status VARCHAR(16) NOT NULL, 
	completed_by VARCHAR(250), 
	completed_time_ms BIGINT, 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	CONSTRAINT review_queue_items_pk PRIMARY KEY (queue_id, item_id), 
	CONSTRAINT fk_review_queue_items_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_label_schemas (
	queue_id VARCHAR(36) NOT NULL, 
	schema_id VARCHAR(36) NOT NULL, 
	CONSTRAINT review_queue_label_schemas_pk PRIMARY KEY (queue_id, schema_id), 
	CONSTRAINT fk_review_queue_label_schemas_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_users (
	queue_id VARCHAR(36) NOT NULL, 
	user_id VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queue_users_pk PRIMARY KEY (queue_id, user_id), 
	CONSTRAINT fk_review_queue_users_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queues (
	queue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	queue_type VARCHAR(16) NOT NULL, 
	created_by VARCHAR(255), 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	name_key VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queues_pk PRIMARY KEY (queue_id), 
	CONSTRAINT fk_review_queues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_review_queues_experiment_name_key UNIQUE (experiment_id, name_key)
);
CREATE TABLE "runs" (
	run_uuid VARCHAR(32) NOT NULL, 
	name VARCHAR(250), 
	source_type VARCHAR(20), 
	source_name VARCHAR(500), 
	entry_point_name VARCHAR(50), 
	user_id VARCHAR(256), 
	status VARCHAR(9), 
	start_time BIGINT, 
	end_time BIGINT, 
	source_version VARCHAR(50), 
	lifecycle_stage VARCHAR(20), 
	artifact_uri VARCHAR(200), 
	experiment_id INTEGER, deleted_time BIGINT, 
	CONSTRAINT run_pk PRIMARY KEY (run_uuid), 
	CONSTRAINT source_type CHECK (source_type IN ('NOTEBOOK', 'JOB', 'LOCAL', 'UNKNOWN', 'PROJECT')), 
	CONSTRAINT runs_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CHECK (status IN ('SCHEDULED', 'FAILED', 'FINISHED', 'RUNNING', 'KILLED'))
);
INSERT INTO "runs" VALUES('5868b10be7134fdd8a6d103db8c7ddaf','irr rank=1 on linear continuous ratio=2, seed 0','UNKNOWN','','','unknown','FINISHED',1797909672920,1797909672920,'','active','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2/5868b10be7134fdd8a6d103db8c7ddaf/artifacts',1,NULL);
INSERT INTO "runs" VALUES('d44bd9424b8046629dda6fba32708ead','irr rank=3 on linear continuous ratio=2, seed 0','UNKNOWN','','','unknown','FINISHED',1797909672982,1797909672982,'','active','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2/d44bd9424b8046629dda6fba32708ead/artifacts',1,NULL);
INSERT INTO "runs" VALUES('5dcb5651820342aba7c50793c226039c','irr rank=1 on linear continuous ratio=4, seed 0','UNKNOWN','','','unknown','FINISHED',1797909673011,1797909673011,'','active','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2/5dcb5651820342aba7c50793c226039c/artifacts',1,NULL);
INSERT INTO "runs" VALUES('ef12bc70fd314ce0a4bab4edaed05dbe','irr rank=3 on linear continuous ratio=4, seed 0','UNKNOWN','','','unknown','FINISHED',1797909673041,1797909673041,'','active','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2/ef12bc70fd314ce0a4bab4edaed05dbe/artifacts',1,NULL);
INSERT INTO "runs" VALUES('42456398799247f4a8c848b72ca01c7d','irr rank=1 on linear continuous ratio=2, seed 1','UNKNOWN','','','unknown','FINISHED',1797909673075,1797909673075,'','active','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2/42456398799247f4a8c848b72ca01c7d/artifacts',1,NULL);
INSERT INTO "runs" VALUES('060a56765e2a45258b5d2f022a30f252','irr rank=3 on linear continuous ratio=2, seed 1','UNKNOWN','','','unknown','FINISHED',1797909673121,1797909673121,'','active','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2/060a56765e2a45258b5d2f022a30f252/artifacts',1,NULL);
INSERT INTO "runs" VALUES('9722c228e8d343d2b1aed6fa4ca268da','irr rank=1 on linear continuous ratio=4, seed 1','UNKNOWN','','','unknown','FINISHED',1797909673147,1797909673147,'','active','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2/9722c228e8d343d2b1aed6fa4ca268da/artifacts',1,NULL);
INSERT INTO "runs" VALUES('513b159cebe447a4b4cf653ef97904ad','irr rank=3 on linear continuous ratio=4, seed 1','UNKNOWN','','','unknown','FINISHED',1797909673173,1797909673173,'','active','file:///where/it/was/results/mlartifacts/8db00406fed18f01efc2/513b159cebe447a4b4cf653ef97904ad/artifacts',1,NULL);
INSERT INTO "runs" VALUES('4cfd0861789d4c90a72792365f1e7fc1','pseudo on linear dithered, seed 0','UNKNOWN','','','unknown','FINISHED',1797909694047,1797909694047,'','active','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7/4cfd0861789d4c90a72792365f1e7fc1/artifacts',2,NULL);
INSERT INTO "runs" VALUES('b6a84b0368464c90a119b98aec3c749b','wiener on linear dithered, seed 0','UNKNOWN','','','unknown','FINISHED',1797909697156,1797909697156,'','active','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7/b6a84b0368464c90a119b98aec3c749b/artifacts',2,NULL);
INSERT INTO "runs" VALUES('9bf3f1a47c6f4cbba0d253737d29cad5','spglr on linear dithered, seed 0','UNKNOWN','','','unknown','FINISHED',1797909708492,1797909708492,'','active','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7/9bf3f1a47c6f4cbba0d253737d29cad5/artifacts',2,NULL);
INSERT INTO "runs" VALUES('86595157ffe14ff78b75ce01ac9d9151','quits on linear dithered, seed 0','UNKNOWN','','','unknown','FAILED',1797909708548,1797909708548,'','active','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7/86595157ffe14ff78b75ce01ac9d9151/artifacts',2,NULL);
INSERT INTO "runs" VALUES('f25e8f8c553843cd990fc91354f9773e','pseudo on linear dithered, seed 1','UNKNOWN','','','unknown','FINISHED',1797909710587,1797909710587,'','active','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7/f25e8f8c553843cd990fc91354f9773e/artifacts',2,NULL);
INSERT INTO "runs" VALUES('c30fcc5940864ebf83266b0dd7b3b2f9','wiener on linear dithered, seed 1','UNKNOWN','','','unknown','FINISHED',1797909710815,1797909710815,'','active','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7/c30fcc5940864ebf83266b0dd7b3b2f9/artifacts',2,NULL);
INSERT INTO "runs" VALUES('c671b8b3735f4db6be32e0613bb55455','spglr on linear dithered, seed 1','UNKNOWN','','','unknown','FINISHED',1797909711089,1797909711089,'','active','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7/c671b8b3735f4db6be32e0613bb55455/artifacts',2,NULL);
INSERT INTO "runs" VALUES('6e7766354cc54b24b3e715215a508177','quits on linear dithered, seed 1','UNKNOWN','','','unknown','FAILED',1797909711120,1797909711120,'','active','file:///where/it/was/results/mlartifacts/bb02eac40b002ac819e7/6e7766354cc54b24b3e715215a508177/artifacts',2,NULL);
INSERT INTO "runs" VALUES('5804b48315594b6ab0d55785af8ed25a','pseudo on in.npy','UNKNOWN','','','unknown','FINISHED',1797909728888,1797909728888,'','active','file:///where/it/was/results/mlartifacts/0a695b787369bdf651f0/5804b48315594b6ab0d55785af8ed25a/artifacts',3,NULL);
CREATE TABLE scheduler_leases (
	lease_key VARCHAR(255) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	ttl_seconds INTEGER NOT NULL, 
	CONSTRAINT scheduler_leases_pk PRIMARY KEY (lease_key)
);
CREATE TABLE scorer_versions (
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	serialized_scorer TEXT NOT NULL, 
	creation_time BIGINT, 
	CONSTRAINT scorer_version_pk PRIMARY KEY (scorer_id, scorer_version), 
	CONSTRAINT fk_scorer_versions_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE
);
CREATE TABLE scorers (
	experiment_id INTEGER NOT NULL, 
	scorer_name VARCHAR(256) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	CONSTRAINT scorer_pk PRIMARY KEY (scorer_id), 
	CONSTRAINT fk_scorers_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE "secrets" (
	secret_id VARCHAR(36) NOT NULL, 
	secret_name VARCHAR(255) NOT NULL, 
	encrypted_value BLOB NOT NULL, 
	wrapped_dek BLOB NOT NULL, 
	kek_version INTEGER NOT NULL, 
	masked_value VARCHAR(500) NOT NULL, 
	provider VARCHAR(64), 
	auth_config TEXT, 
	description TEXT, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT secrets_pk PRIMARY KEY (secret_id), 
	CONSTRAINT uq_secrets_workspace_secret_name UNIQUE (workspace, secret_name)
);
CREATE TABLE skill_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	CONSTRAINT skill_aliases_pk PRIMARY KEY (workspace, organization, name, alias), 
	CONSTRAINT skill_aliases_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_tags_pk PRIMARY KEY (workspace, organization, name, "key"), 
	CONSTRAINT skill_tags_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_version_tags_pk PRIMARY KEY (workspace, organization, name, version, "key"), 
	CONSTRAINT skill_version_tags_version_fkey FOREIGN KEY(workspace, organization, name, version) REFERENCES skill_versions (workspace, organization, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	source_type VARCHAR(20), 
	source VARCHAR(2048), 
	ref VARCHAR(2048), 
	subpath VARCHAR(2048), 
	digest VARCHAR(64), 
	status VARCHAR(20) DEFAULT 'active' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skill_versions_pk PRIMARY KEY (workspace, organization, name, version), 
	CONSTRAINT skill_versions_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skills (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	description TEXT, 
	icons JSON, 
	search_text TEXT, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skills_pk PRIMARY KEY (workspace, organization, name)
);
CREATE TABLE span_metrics (
	trace_id VARCHAR(50) NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT span_metrics_pk PRIMARY KEY (trace_id, span_id, "key"), 
	CONSTRAINT fk_span_metrics_span FOREIGN KEY(trace_id, span_id) REFERENCES spans (trace_id, span_id) ON DELETE CASCADE
);
CREATE TABLE "spans" (
	trace_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	parent_span_id VARCHAR(50), 
	name TEXT, 
	type VARCHAR(500), 
	status VARCHAR(50) NOT NULL, 
	start_time_unix_nano BIGINT NOT NULL, 
	end_time_unix_nano BIGINT, 
	duration_ns BIGINT GENERATED ALWAYS AS (end_time_unix_nano - start_time_unix_nano) STORED, 
	content TEXT NOT NULL, 
	input_cost FLOAT, 
	output_cost FLOAT, 
	total_cost FLOAT, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	CONSTRAINT spans_pk PRIMARY KEY (trace_id, span_id), 
	CONSTRAINT fk_spans_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_spans_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE sql_assessment_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_assessment_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_span_cost_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_span_cost_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_metric_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	trace_status VARCHAR(50), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	p50_value FLOAT, 
	p90_value FLOAT, 
	p99_value FLOAT, 
	CONSTRAINT sql_trace_metric_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_rollup_rebuild_queue (
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	rollup_family VARCHAR(50) NOT NULL, 
	CONSTRAINT sql_trace_rollup_rebuild_queue_pk PRIMARY KEY (experiment_id, rollup_day, rollup_family)
);
CREATE TABLE "tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT tag_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "tags" VALUES('deblend_bench.format','1','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('trial','5ab5d964074d9cdb82c2','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('status','ok','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('reason','','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('labels','{"method": "irr", "data": "linear", "scenario": "continuous", "pooled": "", "scenario.ratio": 2.0, "method.rank": 1, "contender": "irr rank=1", "case": "linear continuous ratio=2", "phrases": {"contender": {"method": "irr", "method.rank": "rank=1"}, "case": {"data": "linear", "scenario": "continuous", "scenario.ratio": "ratio=2"}}, "seed": 0}','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=continuous scenario.ratio=2 method=irr method.iterations=4 method.rank=1 seed=0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "bb70f071aecaaacb938d", "method": "1eb74fe4ce41b3e40d92", "scoring": "4ecd168fc6f41b6bd8e4"}','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('mlflow.runName','irr rank=1 on linear continuous ratio=2, seed 0','5868b10be7134fdd8a6d103db8c7ddaf');
INSERT INTO "tags" VALUES('deblend_bench.format','1','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('trial','03989e7818d5eebd9e1a','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('status','ok','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('reason','','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('labels','{"method": "irr", "data": "linear", "scenario": "continuous", "pooled": "", "scenario.ratio": 2.0, "method.rank": 3, "contender": "irr rank=3", "case": "linear continuous ratio=2", "phrases": {"contender": {"method": "irr", "method.rank": "rank=3"}, "case": {"data": "linear", "scenario": "continuous", "scenario.ratio": "ratio=2"}}, "seed": 0}','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=continuous scenario.ratio=2 method=irr method.iterations=4 method.rank=3 seed=0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "bb70f071aecaaacb938d", "method": "1eb74fe4ce41b3e40d92", "scoring": "4ecd168fc6f41b6bd8e4"}','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('mlflow.runName','irr rank=3 on linear continuous ratio=2, seed 0','d44bd9424b8046629dda6fba32708ead');
INSERT INTO "tags" VALUES('deblend_bench.format','1','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('trial','750feb9a3edb7b33fa53','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('status','ok','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('reason','','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('labels','{"method": "irr", "data": "linear", "scenario": "continuous", "pooled": "", "scenario.ratio": 4.0, "method.rank": 1, "contender": "irr rank=1", "case": "linear continuous ratio=4", "phrases": {"contender": {"method": "irr", "method.rank": "rank=1"}, "case": {"data": "linear", "scenario": "continuous", "scenario.ratio": "ratio=4"}}, "seed": 0}','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=continuous scenario.ratio=4 method=irr method.iterations=4 method.rank=1 seed=0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "bb70f071aecaaacb938d", "method": "1eb74fe4ce41b3e40d92", "scoring": "4ecd168fc6f41b6bd8e4"}','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('mlflow.runName','irr rank=1 on linear continuous ratio=4, seed 0','5dcb5651820342aba7c50793c226039c');
INSERT INTO "tags" VALUES('deblend_bench.format','1','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('trial','149e7eefd7f50dfc7dd5','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('status','ok','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('reason','','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('labels','{"method": "irr", "data": "linear", "scenario": "continuous", "pooled": "", "scenario.ratio": 4.0, "method.rank": 3, "contender": "irr rank=3", "case": "linear continuous ratio=4", "phrases": {"contender": {"method": "irr", "method.rank": "rank=3"}, "case": {"data": "linear", "scenario": "continuous", "scenario.ratio": "ratio=4"}}, "seed": 0}','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=continuous scenario.ratio=4 method=irr method.iterations=4 method.rank=3 seed=0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "bb70f071aecaaacb938d", "method": "1eb74fe4ce41b3e40d92", "scoring": "4ecd168fc6f41b6bd8e4"}','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('mlflow.runName','irr rank=3 on linear continuous ratio=4, seed 0','ef12bc70fd314ce0a4bab4edaed05dbe');
INSERT INTO "tags" VALUES('deblend_bench.format','1','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('trial','27f7b11a50922fa38628','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('status','ok','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('reason','','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('labels','{"method": "irr", "data": "linear", "scenario": "continuous", "pooled": "", "scenario.ratio": 2.0, "method.rank": 1, "contender": "irr rank=1", "case": "linear continuous ratio=2", "phrases": {"contender": {"method": "irr", "method.rank": "rank=1"}, "case": {"data": "linear", "scenario": "continuous", "scenario.ratio": "ratio=2"}}, "seed": 1}','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=continuous scenario.ratio=2 method=irr method.iterations=4 method.rank=1 seed=1','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "bb70f071aecaaacb938d", "method": "1eb74fe4ce41b3e40d92", "scoring": "4ecd168fc6f41b6bd8e4"}','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('mlflow.runName','irr rank=1 on linear continuous ratio=2, seed 1','42456398799247f4a8c848b72ca01c7d');
INSERT INTO "tags" VALUES('deblend_bench.format','1','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('trial','53a3058ae0c6479067b6','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('status','ok','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('reason','','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('labels','{"method": "irr", "data": "linear", "scenario": "continuous", "pooled": "", "scenario.ratio": 2.0, "method.rank": 3, "contender": "irr rank=3", "case": "linear continuous ratio=2", "phrases": {"contender": {"method": "irr", "method.rank": "rank=3"}, "case": {"data": "linear", "scenario": "continuous", "scenario.ratio": "ratio=2"}}, "seed": 1}','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=continuous scenario.ratio=2 method=irr method.iterations=4 method.rank=3 seed=1','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "bb70f071aecaaacb938d", "method": "1eb74fe4ce41b3e40d92", "scoring": "4ecd168fc6f41b6bd8e4"}','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('mlflow.runName','irr rank=3 on linear continuous ratio=2, seed 1','060a56765e2a45258b5d2f022a30f252');
INSERT INTO "tags" VALUES('deblend_bench.format','1','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('trial','7a987e1c462b8c152e09','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('status','ok','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('reason','','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('labels','{"method": "irr", "data": "linear", "scenario": "continuous", "pooled": "", "scenario.ratio": 4.0, "method.rank": 1, "contender": "irr rank=1", "case": "linear continuous ratio=4", "phrases": {"contender": {"method": "irr", "method.rank": "rank=1"}, "case": {"data": "linear", "scenario": "continuous", "scenario.ratio": "ratio=4"}}, "seed": 1}','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=continuous scenario.ratio=4 method=irr method.iterations=4 method.rank=1 seed=1','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "bb70f071aecaaacb938d", "method": "1eb74fe4ce41b3e40d92", "scoring": "4ecd168fc6f41b6bd8e4"}','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('mlflow.runName','irr rank=1 on linear continuous ratio=4, seed 1','9722c228e8d343d2b1aed6fa4ca268da');
INSERT INTO "tags" VALUES('deblend_bench.format','1','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('trial','7c8a04325b9109fffeb9','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('status','ok','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('reason','','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('labels','{"method": "irr", "data": "linear", "scenario": "continuous", "pooled": "", "scenario.ratio": 4.0, "method.rank": 3, "contender": "irr rank=3", "case": "linear continuous ratio=4", "phrases": {"contender": {"method": "irr", "method.rank": "rank=3"}, "case": {"data": "linear", "scenario": "continuous", "scenario.ratio": "ratio=4"}}, "seed": 1}','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=continuous scenario.ratio=4 method=irr method.iterations=4 method.rank=3 seed=1','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "bb70f071aecaaacb938d", "method": "1eb74fe4ce41b3e40d92", "scoring": "4ecd168fc6f41b6bd8e4"}','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('mlflow.runName','irr rank=3 on linear continuous ratio=4, seed 1','513b159cebe447a4b4cf653ef97904ad');
INSERT INTO "tags" VALUES('deblend_bench.format','1','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('trial','c430ac17822635328428','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('status','ok','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('reason','','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('labels','{"method": "pseudo", "data": "linear", "scenario": "dithered", "pooled": "", "contender": "pseudo", "case": "linear dithered", "phrases": {"contender": {"method": "pseudo"}, "case": {"data": "linear", "scenario": "dithered"}}, "seed": 0}','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=dithered scenario.missing=0.2 scenario.max_delay=0.1 method=pseudo seed=0','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "c22622ca6220cf75f47e", "method": "7463040c05922f51ae34", "scoring": "4ecd168fc6f41b6bd8e4"}','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('mlflow.runName','pseudo on linear dithered, seed 0','4cfd0861789d4c90a72792365f1e7fc1');
INSERT INTO "tags" VALUES('deblend_bench.format','1','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('trial','30b0059b3376b78deadc','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('status','ok','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('reason','','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('labels','{"method": "wiener", "data": "linear", "scenario": "dithered", "pooled": "", "contender": "wiener", "case": "linear dithered", "phrases": {"contender": {"method": "wiener"}, "case": {"data": "linear", "scenario": "dithered"}}, "seed": 0}','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=dithered scenario.missing=0.2 scenario.max_delay=0.1 method=wiener method.iterations=4 seed=0','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "c22622ca6220cf75f47e", "method": "3f97e8c785c77e8c2ece", "scoring": "4ecd168fc6f41b6bd8e4"}','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('mlflow.runName','wiener on linear dithered, seed 0','b6a84b0368464c90a119b98aec3c749b');
INSERT INTO "tags" VALUES('deblend_bench.format','1','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('trial','11176e6aebd75581c545','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('status','n/a','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('reason','frequency slices need a line of at least 8 receivers','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('labels','{"method": "spglr", "data": "linear", "scenario": "dithered", "pooled": "", "contender": "spglr", "case": "linear dithered", "phrases": {"contender": {"method": "spglr"}, "case": {"data": "linear", "scenario": "dithered"}}, "seed": 0}','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=dithered scenario.missing=0.2 scenario.max_delay=0.1 method=spglr method.iterations=4 seed=0','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "c22622ca6220cf75f47e", "method": "04a8cd17e17d274a445f", "scoring": "4ecd168fc6f41b6bd8e4"}','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('mlflow.runName','spglr on linear dithered, seed 0','9bf3f1a47c6f4cbba0d253737d29cad5');
INSERT INTO "tags" VALUES('deblend_bench.format','1','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('trial','017d4be5792f2a8238bb','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('status','failed','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('reason','the worker exited with status 3','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('labels','{"method": "quits", "data": "linear", "scenario": "dithered", "pooled": "", "contender": "quits", "case": "linear dithered", "phrases": {"contender": {"method": "quits"}, "case": {"data": "linear", "scenario": "dithered"}}, "seed": 0}','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=dithered scenario.missing=0.2 scenario.max_delay=0.1 method=quits.py seed=0','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "c22622ca6220cf75f47e", "method": "7c51550fe602dddad2e1", "scoring": "4ecd168fc6f41b6bd8e4"}','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('mlflow.runName','quits on linear dithered, seed 0','86595157ffe14ff78b75ce01ac9d9151');
INSERT INTO "tags" VALUES('deblend_bench.format','1','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('trial','6450e79d1de037d60a64','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('status','ok','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('reason','','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('labels','{"method": "pseudo", "data": "linear", "scenario": "dithered", "pooled": "", "contender": "pseudo", "case": "linear dithered", "phrases": {"contender": {"method": "pseudo"}, "case": {"data": "linear", "scenario": "dithered"}}, "seed": 1}','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=dithered scenario.missing=0.2 scenario.max_delay=0.1 method=pseudo seed=1','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "c22622ca6220cf75f47e", "method": "7463040c05922f51ae34", "scoring": "4ecd168fc6f41b6bd8e4"}','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('mlflow.runName','pseudo on linear dithered, seed 1','f25e8f8c553843cd990fc91354f9773e');
INSERT INTO "tags" VALUES('deblend_bench.format','1','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('trial','93ebd22d9107866497e3','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('status','ok','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('reason','','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('labels','{"method": "wiener", "data": "linear", "scenario": "dithered", "pooled": "", "contender": "wiener", "case": "linear dithered", "phrases": {"contender": {"method": "wiener"}, "case": {"data": "linear", "scenario": "dithered"}}, "seed": 1}','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=dithered scenario.missing=0.2 scenario.max_delay=0.1 method=wiener method.iterations=4 seed=1','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "c22622ca6220cf75f47e", "method": "3f97e8c785c77e8c2ece", "scoring": "4ecd168fc6f41b6bd8e4"}','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('mlflow.runName','wiener on linear dithered, seed 1','c30fcc5940864ebf83266b0dd7b3b2f9');
INSERT INTO "tags" VALUES('deblend_bench.format','1','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('trial','36a87a3f5b3ce6696d17','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('status','n/a','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('reason','frequency slices need a line of at least 8 receivers','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('labels','{"method": "spglr", "data": "linear", "scenario": "dithered", "pooled": "", "contender": "spglr", "case": "linear dithered", "phrases": {"contender": {"method": "spglr"}, "case": {"data": "linear", "scenario": "dithered"}}, "seed": 1}','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=dithered scenario.missing=0.2 scenario.max_delay=0.1 method=spglr method.iterations=4 seed=1','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "c22622ca6220cf75f47e", "method": "04a8cd17e17d274a445f", "scoring": "4ecd168fc6f41b6bd8e4"}','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('mlflow.runName','spglr on linear dithered, seed 1','c671b8b3735f4db6be32e0613bb55455');
INSERT INTO "tags" VALUES('deblend_bench.format','1','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('trial','b5d629cce9f55bc99a02','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('status','failed','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('reason','the worker exited with status 3','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('labels','{"method": "quits", "data": "linear", "scenario": "dithered", "pooled": "", "contender": "quits", "case": "linear dithered", "phrases": {"contender": {"method": "quits"}, "case": {"data": "linear", "scenario": "dithered"}}, "seed": 1}','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('command','deblend-bench run data=linear data.shots=16 data.samples=64 scenario=dithered scenario.missing=0.2 scenario.max_delay=0.1 method=quits.py seed=1','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('data_fingerprint','ac125b5aa5b004ca5408d726c9bf1939','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('code_versions','{"data": "db3ce7974cb9075dd1b3", "scenario": "c22622ca6220cf75f47e", "method": "7c51550fe602dddad2e1", "scoring": "4ecd168fc6f41b6bd8e4"}','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('mlflow.runName','quits on linear dithered, seed 1','6e7766354cc54b24b3e715215a508177');
INSERT INTO "tags" VALUES('deblend_bench.format','1','5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "tags" VALUES('code_versions','7463040c05922f51ae34','5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "tags" VALUES('library_versions','{"python": "3.11.7", "deblend-bench": "0.1.0", "numpy": "2.4.3", "scipy": "1.17.1", "numba": "0.68.1", "mlflow": "3.18.2", "hydra-core": "1.3.8", "spgl1": "0.0.3", "curvelets": "1.2", "segyio": "1.9.14", "devito": "4.8.23", "pylops": "2.9.0"}','5804b48315594b6ab0d55785af8ed25a');
INSERT INTO "tags" VALUES('mlflow.runName','pseudo on in.npy','5804b48315594b6ab0d55785af8ed25a');
CREATE TABLE "trace_info" (
	request_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	timestamp_ms BIGINT NOT NULL, 
	execution_time_ms BIGINT, 
	status VARCHAR(50) NOT NULL, 
	client_request_id VARCHAR(50), 
	request_preview VARCHAR(1000), 
	response_preview VARCHAR(1000), 
	db_payload_generation INTEGER DEFAULT '0' NOT NULL, trace_name VARCHAR(4096), session_id VARCHAR(250), input_tokens BIGINT, output_tokens BIGINT, total_tokens BIGINT, cache_read_input_tokens BIGINT, cache_creation_input_tokens BIGINT, cache_creation_input_tokens_above_1hr BIGINT, input_cost FLOAT, output_cost FLOAT, total_cost FLOAT, 
	CONSTRAINT trace_info_pk PRIMARY KEY (request_id), 
	CONSTRAINT fk_trace_info_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE trace_metrics (
	request_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT trace_metrics_pk PRIMARY KEY (request_id, "key"), 
	CONSTRAINT fk_trace_metrics_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_request_metadata" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_request_metadata_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_request_metadata_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_tag_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_tags_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE webhook_events (
	webhook_id VARCHAR(256) NOT NULL, 
	entity VARCHAR(50) NOT NULL, 
	action VARCHAR(50) NOT NULL, 
	CONSTRAINT webhook_event_pk PRIMARY KEY (webhook_id, entity, action), 
	FOREIGN KEY(webhook_id) REFERENCES webhooks (webhook_id) ON DELETE cascade
);
CREATE TABLE "webhooks" (
	webhook_id VARCHAR(256) NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	description VARCHAR(1000), 
	url VARCHAR(500) NOT NULL, 
	status VARCHAR(20) DEFAULT 'ACTIVE' NOT NULL, 
	secret VARCHAR(1000), 
	creation_timestamp BIGINT, 
	last_updated_timestamp BIGINT, 
	deleted_timestamp BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT webhook_pk PRIMARY KEY (webhook_id)
);
CREATE TABLE workspaces (
	name VARCHAR(63) NOT NULL, 
	description TEXT, 
	default_artifact_root TEXT, trace_archival_location TEXT, trace_archival_retention VARCHAR(32), 
	CONSTRAINT workspaces_pk PRIMARY KEY (name)
);
INSERT INTO "workspaces" VALUES('default','Default workspace for legacy resources',NULL,NULL,NULL);
CREATE INDEX index_metrics_run_uuid ON metrics (run_uuid);
CREATE INDEX index_latest_metrics_run_uuid ON latest_metrics (run_uuid);
CREATE INDEX index_inputs_input_uuid ON inputs (input_uuid);
CREATE INDEX index_inputs_destination_type_destination_id_source_type ON inputs (destination_type, destination_id, source_type);
CREATE INDEX index_params_run_uuid ON params (run_uuid);
CREATE INDEX index_trace_tags_request_id ON trace_tags (request_id);
CREATE INDEX index_trace_request_metadata_request_id ON trace_request_metadata (request_id);
CREATE INDEX index_tags_run_uuid ON tags (run_uuid);
CREATE INDEX index_datasets_dataset_uuid ON datasets (dataset_uuid);
CREATE INDEX index_datasets_experiment_id_dataset_source_type ON datasets (experiment_id, dataset_source_type);
CREATE INDEX index_logged_model_metrics_model_id ON logged_model_metrics (model_id);
CREATE INDEX index_entity_associations_association_id ON entity_associations (association_id);
CREATE INDEX index_entity_associations_reverse_lookup ON entity_associations (destination_type, destination_id, source_type, source_id);
CREATE INDEX idx_webhook_events_entity ON webhook_events (entity);
CREATE INDEX idx_webhook_events_action ON webhook_events (action);
CREATE INDEX idx_webhook_events_entity_action ON webhook_events (entity, action);
CREATE UNIQUE INDEX index_scorers_experiment_id_scorer_name ON scorers (experiment_id, scorer_name);
CREATE INDEX index_scorer_versions_scorer_id ON scorer_versions (scorer_id);
CREATE INDEX index_evaluation_dataset_tags_dataset_id ON evaluation_dataset_tags (dataset_id);
CREATE INDEX index_evaluation_dataset_records_dataset_id ON evaluation_dataset_records (dataset_id);
CREATE INDEX index_endpoint_model_mappings_endpoint_id ON endpoint_model_mappings (endpoint_id);
CREATE INDEX index_endpoint_model_mappings_model_definition_id ON endpoint_model_mappings (model_definition_id);
CREATE INDEX index_endpoint_tags_endpoint_id ON endpoint_tags (endpoint_id);
CREATE INDEX index_trace_metrics_request_id ON trace_metrics (request_id);
CREATE UNIQUE INDEX unique_endpoint_model_linkage_mapping ON endpoint_model_mappings (endpoint_id, model_definition_id, linkage_type);
CREATE INDEX index_span_metrics_trace_id_span_id ON span_metrics (trace_id, span_id);
CREATE INDEX index_evaluation_datasets_name ON evaluation_datasets (name);
CREATE INDEX index_evaluation_datasets_created_time ON evaluation_datasets (created_time);
CREATE INDEX idx_webhooks_name ON webhooks (name);
CREATE INDEX idx_webhooks_status ON webhooks (status);
CREATE TRIGGER prevent_secrets_aad_mutation
BEFORE UPDATE ON secrets
FOR EACH ROW
WHEN OLD.secret_id != NEW.secret_id OR OLD.secret_name != NEW.secret_name
BEGIN
    SELECT RAISE(ABORT, 'secret_id and secret_name are immutable (used as AAD in encryption)');
END;
CREATE INDEX index_model_definitions_provider ON model_definitions (provider);
CREATE INDEX index_model_definitions_secret_id ON model_definitions (secret_id);
CREATE INDEX index_jobs_name_status_creation_time ON jobs (job_name, workspace, status, creation_time);
CREATE INDEX idx_experiments_workspace ON experiments (workspace);
CREATE INDEX idx_registered_models_workspace ON registered_models (workspace);
CREATE INDEX idx_experiments_workspace_creation_time ON experiments (workspace, creation_time);
CREATE INDEX idx_evaluation_datasets_workspace ON evaluation_datasets (workspace);
CREATE INDEX idx_webhooks_workspace ON webhooks (workspace);
CREATE INDEX idx_secrets_workspace ON secrets (workspace);
CREATE INDEX idx_endpoints_workspace ON endpoints (workspace);
CREATE INDEX idx_model_definitions_workspace ON model_definitions (workspace);
CREATE INDEX idx_budget_policies_workspace ON budget_policies (workspace);
CREATE INDEX index_issues_experiment_id ON issues (experiment_id);
CREATE INDEX index_issues_source_run_id ON issues (source_run_id);
CREATE INDEX index_issues_status ON issues (status);
CREATE INDEX index_metrics_run_uuid_key_step ON metrics (run_uuid, "key", step);
CREATE INDEX idx_guardrails_workspace ON guardrails (workspace);
CREATE INDEX idx_guardrails_scorer ON guardrails (scorer_id, scorer_version);
CREATE INDEX idx_guardrail_configs_endpoint_id ON guardrail_configs (endpoint_id);
CREATE INDEX idx_guardrail_configs_guardrail_id ON guardrail_configs (guardrail_id);
CREATE INDEX idx_model_version_tags_workspace_name_version ON model_version_tags (workspace, name, version);
CREATE INDEX idx_registered_model_tags_workspace_name ON registered_model_tags (workspace, name);
CREATE INDEX index_label_schemas_experiment_id ON label_schemas (experiment_id);
CREATE INDEX index_review_queues_experiment_id ON review_queues (experiment_id);
CREATE INDEX index_review_queue_users_user_id ON review_queue_users (user_id);
CREATE INDEX index_review_queue_items_queue_id_status ON review_queue_items (queue_id, status);
CREATE INDEX index_review_queue_items_item_id ON review_queue_items (item_id);
CREATE INDEX index_review_queue_label_schemas_schema_id ON review_queue_label_schemas (schema_id);
CREATE INDEX idx_mcp_server_versions_latest ON mcp_server_versions (workspace, name, status, version_major DESC, version_minor DESC, version_patch DESC);
CREATE INDEX ix_mcp_access_endpoints_server_name ON mcp_access_endpoints (workspace, server_name);
CREATE INDEX ix_mcp_access_endpoints_version ON mcp_access_endpoints (workspace, server_name, server_version);
CREATE INDEX ix_mcp_access_endpoints_alias ON mcp_access_endpoints (workspace, server_name, server_alias);
CREATE INDEX idx_budget_policies_target_value ON budget_policies (target_value);
CREATE INDEX index_trace_info_experiment_id_timestamp_ms ON trace_info (experiment_id, timestamp_ms);
CREATE INDEX index_trace_info_timestamp_ms_request_id ON trace_info (timestamp_ms, request_id);
CREATE INDEX index_assessments_last_updated_timestamp ON assessments (last_updated_timestamp);
CREATE INDEX index_assessments_trace_id_created_timestamp ON assessments (trace_id, created_timestamp);
CREATE INDEX index_assessments_run_id_created_timestamp ON assessments (run_id, created_timestamp);
CREATE INDEX index_assessments_assessment_type ON assessments (assessment_type);
CREATE INDEX index_spans_experiment_id_type_status ON spans (experiment_id, type, status);
CREATE INDEX index_spans_experiment_id_status_type ON spans (experiment_id, status, type);
CREATE INDEX index_spans_experiment_id_duration ON spans (experiment_id, duration_ns);
CREATE INDEX index_spans_experiment_id_start_time ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX index_trace_info_experiment_id_session_id ON trace_info (experiment_id, session_id);
CREATE INDEX idx_trace_rollups_lookup ON sql_trace_metric_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, trace_status);
CREATE INDEX idx_span_cost_rollups_lookup ON sql_span_cost_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, model_name, model_provider);
CREATE INDEX idx_assessment_rollups_lookup ON sql_assessment_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set);
CREATE INDEX idx_spans_cost_trace_time_cover ON spans (trace_id, start_time_unix_nano);
CREATE INDEX idx_spans_cost_exp_time_cover ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX idx_assessments_exp_trace_ts ON assessments (experiment_id, trace_timestamp_ms);
CREATE INDEX idx_assessments_exp_trace_ts_name ON assessments (experiment_id, trace_timestamp_ms, name);
CREATE INDEX idx_assessments_exp_name_valid ON assessments (experiment_id, name, valid);
CREATE INDEX index_job_locks_job_id ON job_locks (job_id);
CREATE INDEX index_jobs_status_lease_expires_at ON jobs (status, lease_expires_at);
CREATE INDEX ix_skill_versions_latest_lookup ON skill_versions (workspace, organization, name, status, version);
CREATE INDEX ix_skill_versions_digest ON skill_versions (workspace, organization, name, digest);
CREATE INDEX index_issues_experiment_last_seen ON issues (experiment_id, last_seen_timestamp);
CREATE INDEX index_issues_experiment_updated ON issues (experiment_id, last_updated_timestamp);
CREATE INDEX index_issue_categories_hash ON issue_categories (category_hash);
COMMIT;
