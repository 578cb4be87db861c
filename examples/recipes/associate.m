function result = associate(values, options)
%ASSOCIATE Decide which cell serves which user, with cellmatch on the PATH.
%   VALUES is users by cells, or users by cells by networks; it may be sparse or complex.
%   OPTIONS are those of "cellmatch solve", as they would be typed in a shell.
%   RESULT.serving_cell holds each user's cell, counted from 1, or 0 if it has none.
  folder = tempname;
  mkdir(folder);
  cleanup = onCleanup(@() remove(folder));
  source = fullfile(folder, 'values.mat');
  target = fullfile(folder, 'result.mat');
  save(source, 'values', '-v7');
  [status, printed] = system(sprintf('cellmatch solve "%s" %s --out "%s" 2>&1', source, options, target));
  if status ~= 0
    error('cellmatch:failed', '%s', printed);
  end
  result = load(target);
end

function remove(folder)
  delete(fullfile(folder, '*.mat'));
  rmdir(folder);
end
