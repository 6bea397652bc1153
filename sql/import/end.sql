-- Files the import's questions, and has deferred constraints speak while a refusal is still possible.
call accession.file_questions();
set constraints all immediate;
set constraints all deferred;
